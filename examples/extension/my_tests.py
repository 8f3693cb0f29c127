"""Tests, a sequence, a covergroup and a driver of your own, for any top that takes 5G codes.

make sim TOP=srlist EXTEND=examples/extension/my_tests.py TEST=TwoUplinkTest,SlowHostTest
"""

from pyuvm import uvm_factory

from polar_tb.uvm import (
    AxisSourceDriver,
    BaseTest,
    BaseVseq,
    CoverGroup,
    CoverPoint,
    Cross,
    FrameItem,
    StallConfig,
)


class TwoUplinkVseq(BaseVseq):
    async def body(self) -> None:
        await self.send(FrameItem(link="ul", a=512, g=1024, snr=2.0))
        await self.send(
            FrameItem(link="ul", a=20, g=64)
        )  # What is left out is drawn from the seed.


class TwoUplinkTest(BaseTest):
    """A short uplink frame can follow a long one."""

    vseq = TwoUplinkVseq


class SlowDriver(AxisSourceDriver):
    """A host that needs three cycles to fetch each beat."""

    async def drive_beat(self, data: int, last: bool) -> None:
        for _ in range(3):
            await self.drive_idle()
        await super().drive_beat(data, last)


class BothLinksVseq(BaseVseq):
    async def body(self) -> None:
        self.set_stalls(StallConfig(result=0.5))
        for link, a in ("ul", 16), ("ul", 100), ("dl", 16), ("dl", 100):
            await self.send(FrameItem(link=link, a=a, noiseless=True))


class SlowHostTest(BaseTest):
    """Noiseless frames decode when the LLRs come slowly."""

    vseq = BothLinksVseq
    covers = ("payload: *",)

    def build_phase(self) -> None:
        uvm_factory().set_inst_override_by_type(AxisSourceDriver, SlowDriver, "*.llr_agent.driver")
        super().build_phase()


PAYLOAD = CoverGroup(
    "payload",
    Cross(
        CoverPoint(
            lambda _, frame: [frame.nr.link] if frame.nr else [],
            ["ul", "dl"],
            ignore_bins=["bch", "psbch", "sci2"],
        ),
        CoverPoint(
            lambda _, frame: [frame.nr.a] if frame.nr else [], [range(1, 20), range(20, 1707)]
        ),
    ),
)
