"""The tests of a decoder from outside polar-dv, unless its declaration names others."""

from collections.abc import Iterator

from polar_model.leaves_packet import leaf_beats
from polar_model.nr.config import NrConfig
from polar_tb import masks, scenarios
from polar_tb.stimulus import Step, Stimulus, by_name


def bad_packets(make: Stimulus) -> Iterator[Step]:
    """The common ones, and wrong counts of leaves if the decoder's packet ends with its leaves."""
    yield from scenarios.bad_packets(make)
    code = NrConfig("ul", 40, 128).code
    if make.model.configure(code).endswith(leaf_beats(code.leaves)):
        yield from scenarios.among_good_frames(make, [*masks.miscounted(make)])


SCENARIOS = scenarios.COMMON | by_name(bad_packets)
