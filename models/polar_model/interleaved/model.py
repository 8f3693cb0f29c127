"""The frame-interleaved decoder as a whole, with the host's choice of options."""

from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from polar_model.arithmetic import Arithmetic
from polar_model.code import MAX_N, PARITY, PolarCode
from polar_model.decoding.decoder import INPUT_LAG, Decoded, Prediction, predict_alone
from polar_model.interleaved import graphs
from polar_model.interleaved.attempt import TRACE_FIELDS, Frame
from polar_model.interleaved.graphs import MAX_GRAPHS, Graph
from polar_model.interleaved.options import Mode, Options
from polar_model.interleaved.timeline import Contexts, InterleavedTimeline, unpack_config
from polar_model.protocol import leaves_packet, packets
from polar_model.sr_core import trace
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import ForkLimits
from polar_model.util.arrays import Reals

_options = lru_cache(maxsize=64)(Options)  # So that each is packed once.


@dataclass(frozen=True)
class Interleaved:
    """Golden model of `rtl/interleaved`. The fields from `mode` on are the host's."""

    list_size: int = 8
    fork_limits: ForkLimits | None = None
    least_forks: ForkLimits = (1, 1, 2)
    arithmetic: Arithmetic = field(default_factory=lambda: Arithmetic.fixed(6, 7))
    mode: Mode = Mode.HYBRID
    graph_count: int = MAX_GRAPHS
    graph_set: tuple[Graph, ...] = ()  # In place of the defaults, for the codes that they fit.
    s1: bool = True
    s2: bool = True

    n_max = MAX_N
    input_lag = INPUT_LAG
    shares_units = True  # A frame is also delayed by those that come after it.
    statuses = tuple(set(packets.Status) - {packets.Status.BAD_NODE, packets.Status.BAD_ORDER})

    @cached_property
    def core(self) -> SrCore:
        """What each context computes."""
        return SrCore(self.list_size, 4, MAX_N, self.fork_limits, self.arithmetic)

    @property
    def trace_type(self) -> np.dtype[Any]:
        return trace.record_type(self.list_size, MAX_N, *TRACE_FIELDS)

    def describe(self, record: np.void) -> dict[str, int | str]:
        place = trace.describe(record)
        return place | {"kind": f"{place['kind']}, graph {record['attempt']}"}

    def options(self, code: PolarCode) -> Options:
        """A code with parity-check bits, or with at most 64 bits, has only the original graph."""
        fitting = tuple(one for one in self.graph_set if len(one) == graphs.upper_stages(code.n))
        chosen = (fitting or graphs.defaults(code.n))[: self.graph_count - 1]
        single = self.mode == Mode.FRAMES or PARITY in code.leaves
        return _options(self.mode, self.s1, self.s2, () if single else chosen)

    def paths_tried(self, code: PolarCode) -> tuple[int, int]:
        return self.list_size, self.list_size * (1 + len(self.options(code).graphs))

    def remark(self, code: PolarCode) -> str:
        names = ", ".join(map(graphs.name, self.options(code).graphs))
        return f"graphs after the original: {names or 'none'}"

    def configure(
        self, code: PolarCode, frame: int = 0, rnti: int = 0, options: Options | None = None
    ) -> bytes:
        return leaves_packet.pack(code, MAX_N, (options or self.options(code)).beats, frame, rnti)

    def status(self, config: bytes, llrs: bytes) -> packets.Status:
        return packets.status_of(lambda: unpack_config(config, MAX_N)[0], llrs)

    def timeline(self) -> InterleavedTimeline:
        self.arithmetic.check_ports()
        return InterleavedTimeline(self.core, self.least_forks, self.trace_type)

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        return predict_alone(self.timeline(), config, llrs)

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        return self.decode_stream(code, np.asarray(llr)[None], rnti)[0]

    def decode_stream(self, code: PolarCode, llrs: Reals, rnti: int = 0) -> list[Decoded]:
        contexts, options = Contexts(self.core, self.least_forks, None), self.options(code)
        beats = len(self.configure(code)) // packets.WORD_BYTES + code.n // packets.LLRS_A_BEAT
        beats += 2 * INPUT_LAG  # Each packet crosses its port's registers.
        for index, llr in enumerate(llrs):
            code.check_llrs(llr)
            contexts.offer(Frame(index, packets.Status.OK, code, llr, rnti, options), beats=beats)
        results = {}
        while left := contexts.run():
            frame, decoded = left
            assert decoded
            results[frame.id] = decoded
            contexts.depart(contexts.now + packets.result_beats(code.payload_bits) - 1)
        return [results[index] for index in range(len(llrs))]
