"""The fields of the option beats, and the test that sends both ends of each."""

from collections.abc import Iterator
from itertools import product
from typing import cast

from polar_model.code import MAX_N
from polar_model.crc import CRC6
from polar_model.interleaved.graphs import MAX_GRAPHS, upper_stages
from polar_model.interleaved.model import Interleaved
from polar_model.interleaved.options import LANE_BITS, SWITCHES, Mode, Options
from polar_model.nr.plain import by_reliability
from polar_tb.core.frame import Frame
from polar_tb.core.steps import Step
from polar_tb.coverage.fields import PacketField, beats, fields_of, leaf_roles
from polar_tb.coverage.observed import ObservedFrame
from polar_tb.seq_lib import limits
from polar_tb.seq_lib.stimulus import Stimulus

_STAGES = upper_stages(MAX_N)
_PLACES = [f"{graph}.{stage}" for graph in range(1, MAX_GRAPHS) for stage in range(_STAGES)]
_OFFSETS = {place: LANE_BITS * int(place[0]) + 3 * int(place[2]) for place in _PLACES}


def _graph_field(place: str) -> PacketField:
    def values(seen: ObservedFrame) -> list[int]:
        word = int.from_bytes(seen.config[8:24], "little")
        return [word >> _OFFSETS[place] & 7] * (SWITCHES.unpack(word)["permuted"] >= int(place[0]))

    return PacketField(f"graph{place}", 7, values, lambda _: (0, _STAGES - 1))


_SWITCHES = fields_of("option", SWITCHES, beats(1, 2), mode=lambda _: (min(Mode), max(Mode)))
FIELDS = [*_SWITCHES, *map(_graph_field, _PLACES), leaf_roles(3)]


def field_limits(make: Stimulus) -> Iterator[Step]:
    """Noise, so that all graphs are tried: each stage in each place, and two that no code has."""
    yield from limits.field_limits(make)
    model, code = cast(Interleaved, make.model), by_reliability(MAX_N, 20, CRC6)

    def noise(*turns: int) -> Frame:
        graphs = (tuple((stage + turn) % _STAGES for stage in range(_STAGES)) for turn in turns)
        config = model.configure(code, options=Options(Mode.HYBRID, graphs=(*graphs,)))
        return Frame(config, make.plain(code, -9).llrs)

    for first in range(_STAGES):
        yield (full := noise(*range(first, first + MAX_GRAPHS - 1)))
    for offset, stage in product((64 + offset for offset in _OFFSETS.values()), (_STAGES, 7)):
        word = int.from_bytes(full.config, "little") & ~(7 << offset) | stage << offset
        yield Frame(word.to_bytes(len(full.config), "little"), full.llrs)
    for field in _SWITCHES:
        for value in field.targets(model):
            name = field.name.removeprefix("option.")
            yield limits.with_word(
                noise(*range(value * (name == "permuted"))), 1, SWITCHES, **{name: value}
            )
