"""One unrolled decoder as a whole: its code, its pipeline, packets and trace."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.code import INFO, MIN_N, PolarCode
from polar_model.decoding.decoder import Decoded, Prediction, Trace, choose
from polar_model.errors import InputError
from polar_model.nr.plain import Config
from polar_model.protocol import packets
from polar_model.protocol.packets import Status
from polar_model.unrolled import decoding, tree
from polar_model.unrolled.pipeline import Pipeline
from polar_model.unrolled.syndrome import Syndrome
from polar_model.unrolled.timeline import PipelinedTimeline
from polar_model.unrolled.tree import Kind, Node
from polar_model.unrolled.wiring import Wiring
from polar_model.util.arrays import Bits, Reals

MOST_LLRS = 4096  # N times L.


def check_size(n: int, list_size: int) -> None:
    if list_size not in tree.LARGEST_RANKED:
        raise InputError(f"L must be 1, 2, 4 or 8, got {list_size}")
    if n < MIN_N:
        raise InputError(f"N={n} is too short: the minimum is {MIN_N}")
    if n * list_size > MOST_LLRS:
        most = f"the most N times L is {MOST_LLRS}"
        raise InputError(f"N={n} with L={list_size} is too large: {most}")


@dataclass(frozen=True)
class Unrolled:
    """Golden model of what `verilog.write` makes of it. A list of 1 is SC decoding."""

    config: Config
    list_size: int = 2
    period: int = 80  # In gates.
    largest: int = tree.LARGEST_SUMMED  # REP or SPC node.
    arithmetic: Arithmetic = field(default_factory=lambda: Arithmetic.fixed(6, 8))

    statuses = Status.OK, Status.BAD_HEADER, Status.TOO_LONG, Status.LLR_LONG

    def __post_init__(self) -> None:
        check_size(self.n_max, self.list_size)

    def __str__(self) -> str:
        decoding = f"L={self.list_size}" if self.list_size > 1 else "SC"
        limit = f", REP and SPC up to {self.largest}" * (self.largest < tree.LARGEST_SUMMED)
        return f"{self.config}, {decoding}, period {self.period}{limit}"

    @property
    def n_max(self) -> int:
        return self.config.code.n

    @property
    def llr_w(self) -> int:
        return int(self.arithmetic.llr_max).bit_length() + 1

    @property
    def pm_w(self) -> int:
        return int(self.arithmetic.pm_max).bit_length()

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        return tree.cut(self.config.code, self.list_size, self.largest)

    @cached_property
    def wiring(self) -> Wiring:
        self.arithmetic.check_ports()
        return Wiring(self.config.code, self.nodes, self.llr_w, self.pm_w)

    @cached_property
    def pipeline(self) -> Pipeline:
        return Pipeline(self.wiring, self.period)

    @property
    def largest_node(self) -> int:
        return max(8, *(node.size for node in self.nodes))

    @property
    def result_bytes(self) -> int:
        return packets.WORD_BYTES * packets.result_beats(self.config.code.payload_bits)

    @cached_property
    def trace_type(self) -> np.dtype[Any]:
        paths, size = self.list_size, self.largest_node
        fields = [
            ("frame", "<u2"),
            ("position", "<u2"),
            ("size", "<u2"),
            ("kind", "u1"),
            ("llr", "i1", (paths, size)),
            ("entry_metric", "<u2", (paths,)),
            ("alive", "u1", (paths,)),
            ("path_metric", "<u2", (paths,)),
            ("parent", "u1", (paths,)),
            ("partial_sums", "u1", (paths, size // 8)),
            ("syndrome", "<u4", (paths,)),
            ("combined_partial_sums", "u1", (paths, self.n_max // 8)),
        ]
        return np.dtype(fields)

    def describe(self, record: np.void) -> dict[str, int | str]:
        kind = {int(kind): kind.name for kind in Kind}.get(int(record["kind"]), "unknown")
        return {"position": int(record["position"]), "size": int(record["size"]), "kind": kind}

    def timeline(self) -> PipelinedTimeline:
        return PipelinedTimeline(self, self.pipeline.queue)

    def configure(self, code: PolarCode, frame: int = 0, rnti: int = 0) -> bytes:
        if code != self.config.code:
            raise InputError(f"this decoder is built for {self.config}, and takes no other code")
        return packets.from_words([packets.Header(frame, code.n, code.k, code.check, rnti).pack()])

    def paths(self, llr: Reals) -> tuple[Bits, Reals]:
        """Return the information bits and the metric of each final path, best first."""
        self.config.code.check_llrs(llr)
        return self._run(llr, self._blank[:0])

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        self.configure(code)
        return choose(*self.paths(llr), code.check, rnti)

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        return [self.decode(code, llr, rnti) for llr in llrs]

    def status(self, config: bytes, llrs: bytes) -> Status:
        code = self.config.code
        if len(llrs) % code.n:
            raise InputError(f"{len(llrs)} LLRs are not whole beats of this decoder's {code.n}")
        faults = {
            Status.BAD_HEADER: config[4 : packets.WORD_BYTES] != self.configure(code)[4:],
            Status.TOO_LONG: len(config) > packets.WORD_BYTES,
            Status.LLR_LONG: len(llrs) > code.n,
        }
        return next((status for status, found in faults.items() if found), Status.OK)

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        code, pipeline, frame = self.config.code, self.pipeline, packets.frame_id(config)
        if status := self.status(config, llrs):
            refusal = packets.pack_refusal(frame, status).ljust(self.result_bytes, b"\0")
            return Prediction.empty(self.trace_type, refusal, pipeline.stages)

        trace, rnti = self._blank.copy(), int.from_bytes(config[2:4], "little")
        trace["frame"] = frame
        decoded = choose(*self._run(packets.unpack_llrs(llrs, code.n), trace), code.check, rnti)
        cycles = [stage + 1 for stage in pipeline.record_stages]
        metrics = sum(node.paths for node in self.nodes)
        sums = sum(node.paths * (node.size + node.span) for node in self.nodes)
        return Prediction(trace, decoded.packet(frame), pipeline.stages, cycles, metrics, sums)

    @cached_property
    def _blank(self) -> Trace:
        """A trace with the fields that no frame changes."""
        trace = np.zeros(len(self.nodes), self.trace_type)
        for record, node in zip(trace, self.nodes, strict=True):
            record["position"], record["size"], record["kind"] = node.position, node.size, node.kind
            record["alive"][: node.paths] = 1
        return trace

    @cached_property
    def _constants(self) -> tuple[Any, Bits, Syndrome]:
        code = self.config.code
        return decoding.table(self.nodes), (code.roles == INFO).view(np.uint8), Syndrome.of(code)

    def _run(self, llr: Reals, trace: Trace) -> tuple[Bits, Reals]:
        rules, (nodes, info, syndrome) = self.arithmetic, self._constants
        history = decoding.History(*(trace[name] for name in decoding.History._fields))
        channel, limits = rules.quantise(np.asarray(llr, np.float64)), (rules.llr_max, rules.pm_max)
        leaves, metrics, each = decoding.run(channel, nodes, info, limits, history)
        if len(trace):
            found = np.bitwise_xor.reduce(each * syndrome.columns, axis=2) ^ syndrome.start
            trace["syndrome"][:, : each.shape[1]] = found
            trace["syndrome"] *= trace["alive"]
        return leaves[:, info == 1], metrics
