"""How a frame is to be decoded, and the two beats of its configuration that say so."""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property, lru_cache

from polar_model.code import PARITY, PolarCode
from polar_model.interleaved.graphs import MAX_GRAPHS, Graph, upper_stages
from polar_model.protocol.packets import Layout, Refused, Status

BEATS = 2
LANE_BITS = 16  # The switches, then one lane for each permuted graph.
SWITCHES = Layout(mode=2, s1=1, s2=1, permuted=3, reserved=9)
_FIELDS = 5  # Of three bits each, in a graph's lane.


class Mode(IntEnum):
    FRAMES = 1
    GRAPHS = 2
    HYBRID = 3


@dataclass(frozen=True)
class Options:
    mode: Mode = Mode.FRAMES
    s1: bool = False
    s2: bool = False
    graphs: tuple[Graph, ...] = ()  # Those that are tried after the original.

    @cached_property
    def beats(self) -> list[int]:
        flags = {"s1": self.s1, "s2": self.s2}
        word = SWITCHES.pack(mode=self.mode, permuted=len(self.graphs), **flags)
        for lane, graph in enumerate(self.graphs, 1):
            fields = *graph, *range(len(graph), _FIELDS)
            word |= sum(field << 3 * s for s, field in enumerate(fields)) << LANE_BITS * lane
        return [word % (1 << 64), word >> 64]

    @classmethod
    def unpack(cls, beats: list[int], code: PolarCode) -> "Options":
        """Raise `Refused` unless the beats are legal for `code`."""
        word = beats[0] | beats[1] << 64
        bits = SWITCHES.unpack(word)
        count = bits["permuted"]
        if bits["reserved"] or not bits["mode"] or (bits["mode"] == Mode.FRAMES and count):
            raise Refused(Status.BAD_OPTION)
        lanes = [word >> LANE_BITS * lane & 0xFFFF for lane in range(1, MAX_GRAPHS)]
        if any(lanes[count:]) or (count and PARITY in code.leaves):
            raise Refused(Status.BAD_GRAPH)
        graphs = tuple(_graph(lane, upper_stages(code.n)) for lane in lanes[:count])
        return cls(Mode(bits["mode"]), bool(bits["s1"]), bool(bits["s2"]), graphs)


@lru_cache(maxsize=1024)
def _graph(lane: int, stages: int) -> Graph:
    fields = [lane >> 3 * s & 7 for s in range(_FIELDS)]
    if lane >> 3 * _FIELDS or sorted(fields[:stages]) + fields[stages:] != list(range(_FIELDS)):
        raise Refused(Status.BAD_GRAPH)
    return tuple(fields[:stages])
