"""The frames that meet a decoder after power-up, while its memories hold nothing yet."""

from collections.abc import Callable

from polar_model import ports
from polar_model.decoder import OneCode
from polar_model.plain import Config
from polar_tb.scenarios import with_word
from polar_tb.stimulus import Stimulus
from polar_tb.transfer import Transfer

HOPELESS_DB = -8  # Below the threshold: the CRC fails, so that a decoder makes every attempt.

# One code for each N. They have parity-check bits, both links and every way of rate matching.
_GROWING = [
    ("ul", 12, 32), ("dl", 12, 54), ("ul", 50, 100), ("ul", 19, 300), ("dl", 140, 432),
    ("ul", 512, 1024),
]  # fmt: skip


def codes(make: Stimulus) -> list[Config]:
    """Return codes that the build takes, from the shortest to the longest."""
    if isinstance(make.model, OneCode):
        return [make.model.config] * len(_GROWING)
    return [*make.fitting(_GROWING)]


def growing(make: Stimulus, count: int) -> list[Transfer]:
    """Each frame reaches further into the memories than the last. Every third is hopeless."""
    known = codes(make)
    margins = 0, HOPELESS_DB, 1
    return [make.noisy(known[n % len(known)], margins[n % 3])[0] for n in range(count)]


def _wrong_length(make: Stimulus) -> Transfer:
    """One beat of LLRs for the longest code, or else one too many."""
    good = make.noisy(codes(make)[-1])[0]
    one_beat = isinstance(make.model, OneCode)
    return Transfer(good.config, good.llrs * 2 if one_beat else good.llrs[: ports.LLRS_A_BEAT])


def _bad_header(make: Stimulus) -> Transfer:
    return with_word(make.noisy(codes(make)[0])[0], 0, ports.HEADER, reserved=1)


FIRST: dict[str, Callable[[Stimulus], Transfer]] = {
    "short": lambda make: make.noisy(codes(make)[0], 1)[0],
    "long": lambda make: make.noisy(codes(make)[-1], 1)[0],
    "hopeless": lambda make: make.noisy(codes(make)[1], HOPELESS_DB)[0],
    "bad header": _bad_header,
    "wrong length": _wrong_length,
}
