"""The TA-SCL decoder as a whole, with the host's choice of interval and latency."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.code import MAX_N, PolarCode
from polar_model.crc import CRC8, CRC24C
from polar_model.decoding.decoder import INPUT_LAG, Decoded, Prediction, predict_alone
from polar_model.errors import InputError
from polar_model.nr.plain import by_reliability
from polar_model.protocol import leaves_packet
from polar_model.protocol.packets import Status, status_of
from polar_model.sr_core import trace
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import ForkLimits
from polar_model.tascl import timeline
from polar_model.tascl.special import Special
from polar_model.tascl.stages import Stages
from polar_model.tascl.timeline import OPTION, AdaptiveTimeline, LlrBuffer, Timing, least_latency
from polar_model.util.arrays import Reals

# Table IV. The paper's frozen sets are unknown, so these take the 5G reliability sequence.
PAPER_CODES = {
    "P1": by_reliability(1024, 512, CRC24C),
    "P2": by_reliability(1024, 768, CRC24C),
    "P3": by_reliability(256, 128, CRC8),
}


@dataclass(frozen=True)
class TaScl:
    """Golden model of `rtl/tascl`. The last two fields are the host's: 0 is a code's least."""

    list_size: int = 8
    fast_list: int = 2
    zeta: int = 2
    fork_limits: ForkLimits | None = None
    arithmetic: Arithmetic = field(default_factory=lambda: Arithmetic.fixed(6, 8))
    interval: int = 0
    latency: int = 0

    n_max = MAX_N
    input_lag = INPUT_LAG
    statuses = tuple(set(Status) - {Status.BAD_NODE, Status.BAD_ORDER, Status.BAD_GRAPH})

    @cached_property
    def stages(self) -> Stages:
        s_max, limits = (2, (5, 6, 6)) if self.list_size > 8 else (4, (2, 3, 3))
        strong = SrCore(self.list_size, s_max, MAX_N, self.fork_limits or limits, self.arithmetic)
        return Stages(self.fast_list, strong)

    @property
    def trace_type(self) -> np.dtype[Any]:
        return self.stages.trace_type

    def describe(self, record: np.void) -> dict[str, int | str]:
        place, code = trace.describe(record), int(record["kind"])
        if record["attempt"]:
            return place | {"kind": f"D_l {place['kind']}"}
        return place | {"kind": f"D_s {Special(code).name if code <= max(Special) else code}"}

    def timing(self, code: PolarCode) -> Timing:
        """Return what the host asks for. Refuse a timing that `code` cannot keep."""
        leaves_packet.check_length(code, MAX_N)
        fast, strong = self.stages.fast_period(code), self.stages.strong_period(code)
        # Each frame has a slot of the output buffer until the cycle after its latency.
        frames = timeline.output_frames(self.zeta)
        by_slots = -(-least_latency(1, strong, self.zeta) // (frames - 1))
        interval = self.interval or max(fast, by_slots)
        latency = self.latency or least_latency(interval, strong, self.zeta)
        if interval < fast:
            raise InputError(f"INTERVAL={interval} is too short: the code needs {fast} cycles")
        if latency < (least := least_latency(interval, strong, self.zeta)):
            raise InputError(f"LATENCY={latency} is too short: the code needs {least} cycles")
        if latency >= frames * interval:
            raise InputError(f"a latency of {latency} needs an INTERVAL above {latency // frames}")
        return Timing(interval, latency)

    def paths_tried(self, code: PolarCode) -> tuple[int, int]:
        return self.fast_list, self.fast_list + self.list_size

    def extra_wait(self, config: bytes) -> int:
        """Return the interval and the latency that a packet asks for, which no timeout may cut."""
        asked = OPTION.unpack(int.from_bytes(config[8:16], "little"))
        return asked["interval"] + asked["latency"]

    def remark(self, code: PolarCode) -> str:
        return "interval {}, latency {}".format(*self.timing(code))

    def configure(
        self, code: PolarCode, frame: int = 0, rnti: int = 0, timing: Timing | None = None
    ) -> bytes:
        option = OPTION.pack(**(timing or self.timing(code))._asdict())
        return leaves_packet.pack(code, MAX_N, [option], frame, rnti)

    def status(self, config: bytes, llrs: bytes) -> Status:
        return status_of(lambda: timeline.unpack_config(config, MAX_N)[0], llrs)

    def timeline(self) -> AdaptiveTimeline:
        self.arithmetic.check_ports()
        return AdaptiveTimeline(self.stages, self.zeta)

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        return predict_alone(self.timeline(), config, llrs)

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        return self.decode_stream(code, np.asarray(llr)[None], rnti)[0]

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        stages, buffer, results = self.stages, LlrBuffer(self.zeta), []
        interval, period = self.timing(code).interval, stages.strong_period(code)
        for index, llr in enumerate(llrs):
            decoded = stages.decode_fast(code, llr, rnti)
            if not decoded.crc_ok and buffer.offer(index * interval, period):
                decoded = replace(stages.strong.decode(code, llr, rnti), attempt=1)
            elif not decoded.crc_ok:
                decoded = replace(decoded, overflow=True)
            results.append(decoded)
        return results
