"""Which frame goes where, when, and which is dropped (sections III-A, IV-A and IV-B)."""

from collections import deque
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from polar_model.code import PolarCode
from polar_model.decoding.decoder import INPUT_LAG, Forecast, Prediction, QueuedTimeline, joined
from polar_model.protocol import leaves_packet, packets
from polar_model.tascl.stages import Stages

OPTION = packets.Layout(interval=16, latency=16, reserved=32)
STORING = 3  # Cycles from the end of D_l until its result can leave the output buffer.


class Timing(NamedTuple):
    """Cycles from a frame's start to the next one's, and to its own result."""

    interval: int = 0
    latency: int = 0  # 0: as soon as possible.


def unpack_config(config: bytes, n_max: int) -> tuple[packets.Header, PolarCode, Timing]:
    """Raise `Refused` for the packet's first fault."""
    header, [option], code = leaves_packet.unpack(config, n_max, 1)
    *cycles, reserved = OPTION.unpack(option).values()
    if reserved:
        raise packets.Refused(packets.Status.BAD_OPTION)
    return header, code, Timing(*cycles)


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


class AdaptiveTimeline(QueuedTimeline):
    def __init__(self, stages: Stages, zeta: int) -> None:
        super().__init__()
        self.stages, self.zeta, self.buffer = stages, zeta, LlrBuffer(zeta)
        self.results = deque([0] * output_frames(zeta), maxlen=output_frames(zeta))  # Their cycles.
        self.timing, self.promised = Timing(), False
        self.next_start = self.config_free = self.llr_free = self.port_free = 0

    def next_result(self) -> Forecast | None:
        if not self.waiting:
            return None
        config, llrs, cycle = self.waiting.popleft()
        start = max(cycle + INPUT_LAG, self.next_start, self.results[0])
        free = self.config_free, self.llr_free
        try:
            start, prediction = self._decode(config, llrs, start)
        except packets.Refused as refusal:
            result = packets.pack_refusal(packets.frame_id(config), refusal.status)
            prediction = Prediction.empty(self.stages.trace_type, result, cycles=2)
            self.next_start = start + 2
        self.config_free, self.llr_free = start + 1, start + prediction.channel_cycles + 1
        self.results.append(max(start + prediction.cycles + 1, self.port_free))
        return Forecast(prediction.later(INPUT_LAG), start - INPUT_LAG, self.results[-1], *free)

    def depart(self, cycle: int) -> None:
        self.port_free = cycle + 2

    def _decode(self, config: bytes, llrs: bytes, start: int) -> tuple[int, Prediction]:
        stages = self.stages
        header, code, timing = unpack_config(config, stages.strong.n_max)
        llr = packets.unpack_llrs(llrs, code.n)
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
        trace = joined([run.records for run in runs], stages.trace_type)
        latency = timing.latency if self.promised else max(timing.latency, final - start)
        counts = sum(run.path_metrics for run in runs), sum(run.partial_sums for run in runs)
        result, loading = decoded.packet(header.frame), code.n // packets.LLRS_A_BEAT
        return start, Prediction(trace, result, latency, stamps.tolist(), *counts, loading)

    def _promise(self, timing: Timing, code: PolarCode) -> None:
        """While every frame of one timing fits it, the latency is due whatever the buffers hold."""
        least = least_latency(timing.interval, self.stages.strong_period(code), self.zeta)
        fits = self.stages.fast_period(code) <= timing.interval and least <= timing.latency
        self.promised, self.timing = fits and (self.promised or timing != self.timing), timing
