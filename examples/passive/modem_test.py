"""The environment, all passive, on a decoder that a parent design drives.

make sim TOP=srlist EXTEND=examples/passive/modem_test.py TEST=ModemTest
"""

from polar_tb.uvm import BaseTest, BaseVseq, ParentDesign


class RunModemVseq(BaseVseq):
    """It drives only the parent's own pins."""

    async def body(self) -> None:
        self.dut.rst_ni.value = 0
        await self.wait(3)
        self.dut.rst_ni.value = 1
        while not self.dut.done_o.value:
            await self.wait(1)


class ModemTest(BaseTest):
    """The decoder is right in every node and cycle while the modem drives it."""

    vseq = RunModemVseq
    parent_design = ParentDesign("modem", ["modem.sv"], "u_decoder", parameters={"L": "2"})
