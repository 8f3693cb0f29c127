"""The frames that meet a decoder after power-up, while its memories hold nothing yet."""

from collections.abc import Callable

from polar_model.decoding.decoder import has_one_beat
from polar_model.nr.plain import Config
from polar_model.protocol import packets
from polar_tb.core.frame import Frame
from polar_tb.seq_lib.limits import with_illegal_header
from polar_tb.seq_lib.stimulus import Stimulus

HOPELESS_DB = -8  # Below the threshold: the CRC fails, so that a decoder makes every attempt.

# One code for each N. They have parity-check bits, both links and every way of rate matching.
_GROWING = [
    ("ul", 12, 32), ("dl", 12, 54), ("ul", 50, 100), ("ul", 19, 300), ("dl", 140, 432),
    ("ul", 512, 1024),
]  # fmt: skip


def codes(make: Stimulus) -> list[Config]:
    """Return codes that the build takes, from the shortest to the longest."""
    found = sorted(make.codes.only or make.some(_GROWING), key=lambda one: one.n)
    return found * len(_GROWING) if len(found) == 1 else found


def growing(make: Stimulus, count: int) -> list[Frame]:
    """Each frame reaches further into the memories than the last. Every third is hopeless."""
    known = codes(make)
    margins = 0, HOPELESS_DB, 1
    return [make.noisy(known[n % len(known)], margins[n % 3])[0] for n in range(count)]


def _wrong_length(make: Stimulus) -> Frame:
    """One beat of LLRs for the longest code, or else one too many."""
    good = make.noisy(codes(make)[-1])[0]
    if not make.refuses:
        return good
    one_beat = has_one_beat(make.model) or len(good.llrs) == packets.LLRS_A_BEAT
    return Frame(good.config, good.llrs * 2 if one_beat else good.llrs[: packets.LLRS_A_BEAT])


def _bad_header(make: Stimulus) -> Frame:
    good = make.noisy(codes(make)[0])[0]
    return with_illegal_header(good) if make.refuses else good


FIRST: dict[str, Callable[[Stimulus], Frame]] = {
    "short": lambda make: make.noisy(codes(make)[0], 1)[0],
    "long": lambda make: make.noisy(codes(make)[-1], 1)[0],
    "hopeless": lambda make: make.noisy(codes(make)[1], HOPELESS_DB)[0],
    "bad header": _bad_header,
    "wrong length": _wrong_length,
}
