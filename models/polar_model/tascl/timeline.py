"""Which frame goes where, when, and which is dropped (sections III-A, IV-A and IV-B)."""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from polar_model import leaves_packet, ports
from polar_model.code import PolarCode
from polar_model.decoder import Forecast, Prediction, Trace, joined, unfinished_in_order
from polar_model.nr.construction import Indices
from polar_model.tascl.stages import Stages

OPTION = ports.Layout(interval=16, latency=16, reserved=32)
STORING = 3  # Cycles from the end of D_l until its result can leave the output buffer.


class Timing(NamedTuple):
    """Cycles from a frame's start to the next one's, and to its own result."""

    interval: int = 0
    latency: int = 0  # 0: as soon as possible.


def output_frames(zeta: int) -> int:
    """The paper's floor(beta * zeta + beta + 1), for a speed gain beta of 4."""
    return 4 * (zeta + 1) + 1


def least_latency(interval: int, strong_period: int, zeta: int) -> int:
    """Section IV-B: D_s, then a full LLR buffer and the frame itself through D_l."""
    return interval - 1 + (zeta + 1) * strong_period + STORING


class LlrBuffer:
    """The frames that wait for D_l or are in it, by the cycles that D_l begins and ends in."""

    def __init__(self, zeta: int) -> None:
        self.zeta = zeta
        self.jobs: deque[tuple[int, int]] = deque()

    def look(self, cycle: int) -> tuple[int, int]:
        """Return how many frames there are in `cycle`, and how long D_l has worked on the first."""
        while self.jobs and self.jobs[0][1] < cycle:
            self.jobs.popleft()
        return len(self.jobs), cycle - self.jobs[0][0] if self.jobs else 0

    def offer(self, cycle: int, period: int) -> tuple[int, int] | None:
        """Queue a frame that D_s failed in `cycle`, if there is room. On a tie D_l ends first."""
        self.look(cycle)
        if sum(end > cycle for _, end in self.jobs) > self.zeta:
            return None
        before = self.jobs[-1][1] if self.jobs else cycle
        self.jobs.append((before + 1, before + period))
        return self.jobs[-1]


class AdaptiveTimeline:
    def __init__(self, stages: Stages, zeta: int) -> None:
        self.stages, self.zeta, self.buffer = stages, zeta, LlrBuffer(zeta)
        self.waiting: deque[tuple[bytes, bytes, int]] = deque()
        self.results = deque([0] * output_frames(zeta), maxlen=output_frames(zeta))  # Their cycles.
        self.timing, self.promised = Timing(), False
        self.next_start = self.config_free = self.llr_free = self.port_free = 0

    def arrive(self, config: bytes, llrs: bytes, cycle: int) -> None:
        self.waiting.append((config, llrs, cycle))

    def next_result(self) -> Forecast | None:
        if not self.waiting:
            return None
        config, llrs, cycle = self.waiting.popleft()
        start, free = (
            max(cycle, self.next_start, self.results[0]),
            (self.config_free, self.llr_free),
        )
        try:
            start, prediction = self._decode(config, llrs, start)
        except ports.Refused as refusal:
            result = ports.pack_refusal(ports.frame_id(config), refusal.status)
            prediction = Prediction.empty(self.stages.trace_type, result, cycles=2)
            self.next_start = start + 2
        self.config_free, self.llr_free = start + 1, start + prediction.channel_cycles + 1
        self.results.append(max(start + prediction.cycles + 1, self.port_free))
        return Forecast(prediction, start, self.results[-1], *free)

    def depart(self, cycle: int) -> None:
        self.port_free = cycle + 2

    def unfinished(self, cycle: int) -> dict[int, tuple[Trace, Indices]]:
        return unfinished_in_order(self, cycle)

    def _decode(self, config: bytes, llrs: bytes, start: int) -> tuple[int, Prediction]:
        stages = self.stages
        header, [option], code = leaves_packet.unpack(config, stages.strong.n_max, 1)
        *cycles, reserved = OPTION.unpack(option).values()
        if reserved:
            raise ports.Refused(ports.Status.BAD_OPTION)
        llr, timing = ports.unpack_llrs(llrs, code.n), Timing(*cycles)
        if timing.latency and timing != self.timing:
            start = max(start, self.results[-1])
        self._promise(timing, code)

        runs = [fast := stages.run_fast(header, code, llr)]
        verdict, decoded, stamps = start + int(fast.cycles[-1]), fast.decoded, fast.cycles
        fast.records["queued"][-1], fast.records["served"][-1] = self.buffer.look(verdict)
        self.next_start, final = max(start + timing.interval, verdict + 1), verdict + 1
        if not decoded.crc_ok:
            if job := self.buffer.offer(verdict, stages.strong_period(code)):
                runs.append(strong := stages.run_strong(header, code, llr))
                decoded, final = replace(strong.decoded, attempt=1), job[1] + STORING
                stamps = np.concatenate([stamps, strong.cycles + job[0] - start])
            else:
                decoded = replace(decoded, overflow=True)
        return start, Prediction(
            joined([run.records for run in runs], stages.trace_type),
            decoded.packet(header.frame),
            timing.latency if self.promised else max(timing.latency, final - start),
            stamps.tolist(),
            sum(run.path_metrics for run in runs),
            sum(run.partial_sums for run in runs),
            channel_cycles=code.n // ports.LLRS_A_BEAT,
        )

    def _promise(self, timing: Timing, code: PolarCode) -> None:
        """While every frame of one timing fits it, the latency is due whatever the buffers hold."""
        least = least_latency(timing.interval, self.stages.strong_period(code), self.zeta)
        fits = self.stages.fast_period(code) <= timing.interval and least <= timing.latency
        self.promised, self.timing = fits and (self.promised or timing != self.timing), timing
