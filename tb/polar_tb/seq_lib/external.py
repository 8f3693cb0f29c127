"""The tests of an external decoder, unless its declaration names others."""

from collections.abc import Iterator

from polar_model.nr.codes import ALL
from polar_model.nr.config import NrConfig
from polar_model.protocol.leaves_packet import leaf_beats
from polar_tb.core.steps import Step
from polar_tb.seq_lib import common, random_codes
from polar_tb.seq_lib.stimulus import Stimulus, by_name


def bad_packets(make: Stimulus) -> Iterator[Step]:
    """The common ones, and wrong counts of leaves if the decoder's packet ends with its leaves."""
    yield from common.bad_packets(make)
    code = NrConfig("ul", 40, 128).code
    if make.codes == ALL and make.model.configure(code).endswith(leaf_beats(code.leaves)):
        yield from common.among_good_frames(make, [*random_codes.miscounted(make)])


SCENARIOS = common.COMMON | by_name(bad_packets)
