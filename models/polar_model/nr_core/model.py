"""The complete core as a whole: from a configuration beat and G LLRs to one result."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NoReturn

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.code import MAX_N, Check, PolarCode
from polar_model.decoding.decoder import Decoded, Prediction, Trace, choose, joined, predict_alone
from polar_model.errors import InputError
from polar_model.nr.codes import Codes
from polar_model.nr.config import NrConfig
from polar_model.nr.scrambling import Scrambling
from polar_model.nr_core import request, timing, trace
from polar_model.nr_core.request import Request
from polar_model.nr_core.timeline import Job, NrCoreTimeline, Work
from polar_model.protocol import packets
from polar_model.protocol.packets import Header, Refused, Status
from polar_model.sr_core import timing as core_timing
from polar_model.sr_core import trace as core_trace
from polar_model.sr_core.model import SrCore, code_rows
from polar_model.sr_core.nodes import ForkLimits
from polar_model.sr_core.tree import History
from polar_model.util.arrays import Bits, Reals

PORT_MAX = 127


@dataclass(frozen=True)
class NrCore:
    list_size: int = 8
    fork_limits: ForkLimits | None = None
    arithmetic: Arithmetic = field(default_factory=lambda: Arithmetic.fixed(6, 7))

    n_max = MAX_N
    codes = Codes(plain=False)
    config_beat = request.BEAT_BYTES
    statuses = (
        Status.OK, Status.BAD_HEADER, Status.TOO_LONG, Status.LLR_SHORT, Status.LLR_LONG,
        Status.BAD_OPTION,
    )  # fmt: skip

    @cached_property
    def core(self) -> SrCore:
        return SrCore(self.list_size, fork_limits=self.fork_limits, arithmetic=self.arithmetic)

    @property
    def trace_type(self) -> np.dtype[Any]:
        return trace.record_type(self.list_size)

    def describe(self, record: np.void) -> dict[str, int | str]:
        return trace.describe(record)

    def configure(self, code: PolarCode, frame: int = 0, rnti: int = 0) -> NoReturn:
        raise InputError(
            "nr_core builds its own codes, so it takes only 5G codes; give LINK, A and G"
        )

    def request(
        self, config: NrConfig, frame: int = 0, rnti: int = 0, scrambling: Scrambling | None = None
    ) -> bytes:
        c_init, ssb = (scrambling.c_init, scrambling.skips) if scrambling else (None, 0)
        return Request(config, frame, rnti, c_init, ssb).pack()

    def tries(self, config: bytes) -> dict[int, Header]:
        wanted = Request.unpack(config)
        return {code.a: wanted.header(code) for code in wanted.codes}

    def rntis(self, config: bytes) -> tuple[int, ...]:
        return Request.unpack(config).rntis

    def doublings(self, config: NrConfig) -> int:
        """Copies of a bit are the smaller the more there are, so the port gets finer steps."""
        return (config.e >= 4 * config.n) + (config.e >= 16 * config.n)

    def port_steps(self, config: NrConfig) -> float:
        return ((PORT_MAX + 1) << self.doublings(config)) / (self.arithmetic.llr_max + 1)

    def recover(self, config: NrConfig, llrs: Reals) -> Reals:
        sums = config.recover(np.maximum(llrs[: config.g], -PORT_MAX))
        return self.arithmetic.quantise(sums / self.port_steps(config))

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        return self.core.decode(code, llr, rnti)

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        return self.core.decode_stream(code, llrs, rnti)

    def status(self, config: bytes, llrs: bytes) -> Status:
        try:
            _received(Request.unpack(config), llrs)
        except Refused as refusal:
            return refusal.status
        return Status.OK

    def timeline(self) -> NrCoreTimeline:
        self.arithmetic.check_ports()
        return NrCoreTimeline(self._work)

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        return predict_alone(self.timeline(), config, llrs)

    def _work(self, config: bytes, llrs: bytes) -> Work:
        beats, first_segment, jobs = len(llrs) // packets.LLRS_A_BEAT, 0, [Job()]
        reception = timing.Reception(beats - 1, 0)
        try:
            wanted = Request.unpack(config)
            reception = timing.reception(wanted.config, beats)
            if reception.after_pause is not None:
                first_segment = timing.preparation(wanted.config)
            due, jobs = self._decode(wanted, _received(wanted, llrs))
        except Refused as refusal:
            result = packets.pack_refusal(packets.frame_id(config), refusal.status)
            due = Prediction.empty(self.trace_type, result, 0)
        return Work(due, reception, jobs, beats, request.fields_of(config)["ssb"], first_segment)

    def _decode(self, wanted: Request, llrs: Reals) -> tuple[Prediction, list[Job]]:
        parts = [(code, row) for code in wanted.codes for row in self.recover(code, llrs)]
        runs = (self._job(wanted, index, *part) for index, part in enumerate(parts))
        answers, traces, counts, jobs = zip(*runs, strict=True)
        result = _answer(wanted, answers).packet(wanted.frame)
        metrics, sums = map(sum, zip(*counts, strict=True))
        return Prediction(joined(traces, self.trace_type), result, 0, (), metrics, sums), [*jobs]

    def _job(
        self, wanted: Request, index: int, config: NrConfig, llr: Reals
    ) -> tuple[Decoded, Trace, tuple[int, int], Job]:
        core, n = self.core, config.n
        rows = code_rows(config.code, core.s_max, core.limits)
        history = History.blank(len(rows), self.list_size, n)
        answer = _choose(*core.walk(llr, rows, history), config.check, wanted.rntis)
        records = trace.records(wanted.frame, index, config.code, llr, rows, history)
        cycles = core_timing.schedule(rows, n)
        job = Job(
            timing.preparation(config),
            cycles.total + config.check.interleaved,
            [*range(len(trace.STAGES)), *cycles.records],
            packets.result_beats(config.code.payload_bits) - 1,
        )
        return answer, records, core_trace.counts(records, n), job


def _received(wanted: Request, llrs: bytes) -> Reals:
    """Return the G LLRs, descrambled. Raise `Refused` unless the packet has their beats."""
    g = wanted.config.g
    values = packets.unpack_llrs(llrs, timing.beats_of(g) * packets.LLRS_A_BEAT)[:g]
    values = np.maximum(values, -PORT_MAX)
    return values if (flips := wanted.scrambling) is None else np.where(flips, -values, values)


def _choose(info: Bits, metrics: Reals, check: Check, rntis: Sequence[int]) -> Decoded:
    """A path may pass with any of the RNTIs. The attempt is the first that fits the winner."""
    tried = [choose(info, metrics, check, rnti) for rnti in rntis]
    best = min(tried, key=lambda one: (not one.crc_ok, one.metric, one.path))
    passing = sum({rnti: one.passing for rnti, one in zip(rntis, tried, strict=True)}.values())
    return replace(best, passing=passing, attempt=[one is best for one in tried].index(True))


def _answer(wanted: Request, answers: Sequence[Decoded]) -> Decoded:
    """Of two segments the first that fails speaks, and of several sizes the first that passes."""
    if wanted.config.segments == 2:
        payload = wanted.config.join([one.payload for one in answers])
        return replace(answers[answers[0].crc_ok], payload=payload)
    index = next((index for index, one in enumerate(answers) if one.crc_ok), -1)
    return replace(answers[index], payload=wanted.codes[index].join([answers[index].payload]))
