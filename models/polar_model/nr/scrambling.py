"""The scrambling of coded bits: TS 38.211 clauses 6.3.2.5.1 and 6.3.2.6.1 (PUCCH), 7.3.2.3 (PDCCH),
7.3.3.1 (PBCH) and 8.3.3.1 (PSBCH), with the Gold sequence of clause 5.2.1."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.util.arrays import Bits, Reals

MAX_N_ID = {"dl": 65535, "ul": 1023, "bch": 1007, "psbch": 671}
N_RNTI_SHIFT = {"dl": 16, "ul": 15}  # Where n_RNTI stands in the sequence's first state.
L_MAX = 4, 8, 64
FLAGS = {"n_id": "--nid", "n_rnti": "--nrnti", "ssb_index": "--ssb", "l_max": "--lmax"}  # By key.

_STAGES, _SKIPPED = 31, 1600
_AT_ONCE = 28  # No tap lies beyond stage 3, so this many new bits depend only on old ones.


@lru_cache(maxsize=64)
def gold(c_init: int, length: int, start: int = 0) -> Bits:
    """Return c(start) to c(start + length - 1). Bit i of each register is x(n + i)."""
    x1, x2, words, mask = 1, c_init, [], (1 << _AT_ONCE) - 1
    for _ in range(0, _SKIPPED + start + length, _AT_ONCE):
        words.append(x1 ^ x2)
        x1 = x1 >> _AT_ONCE | ((x1 ^ x1 >> 3) & mask) << 3
        x2 = x2 >> _AT_ONCE | ((x2 ^ x2 >> 1 ^ x2 >> 2 ^ x2 >> 3) & mask) << 3
    whole = (np.array(words)[:, None] >> np.arange(_AT_ONCE) & 1).astype(np.uint8).ravel()
    bits: Bits = whole[_SKIPPED + start :][:length]
    bits.flags.writeable = False
    return bits


@dataclass(frozen=True)
class Scrambling:
    """The identities that scramble one frame. Each that its link does not use is None."""

    link: str
    n_id: int
    n_rnti: int | None = None
    ssb_index: int | None = None
    l_max: int | None = None

    @classmethod
    def of(
        cls,
        link: str,
        n_id: int,
        n_rnti: int | None = None,
        ssb_index: int | None = None,
        l_max: int | None = None,
    ) -> "Scrambling":
        """Check the identities, and drop those that have no effect on `link`."""
        if link not in MAX_N_ID:
            raise InputError(f"{link} is scrambled as a part of the PSSCH, so n_id does not apply")
        _check(f"n_id on {link}", n_id, MAX_N_ID[link])
        if link in N_RNTI_SHIFT:
            _check("n_rnti", n_rnti or 0, 65535)
            return cls(link, n_id, n_rnti or 0)
        if link == "psbch":
            return cls(link, n_id)
        if ssb_index is None or l_max is None:
            raise InputError("with n_id, bch also needs ssb_index and l_max (--ssb and --lmax)")
        if l_max not in L_MAX:
            raise InputError(f"l_max must be 4, 8 or 64, got {l_max}")
        _check(f"with l_max={l_max}, ssb_index", ssb_index, l_max - 1)
        return cls(link, n_id, None, ssb_index, l_max)

    @property
    def keys(self) -> dict[str, int]:
        """As a frames file has them."""
        return {key: getattr(self, key) for key in FLAGS if getattr(self, key) is not None}

    @property
    def c_init(self) -> int:
        shifted = (self.n_rnti or 0) << N_RNTI_SHIFT.get(self.link, 0)
        return (shifted + self.n_id) % (1 << _STAGES)

    @property
    def skips(self) -> int:
        """A broadcast's bits start so many times G into the sequence."""
        return (self.ssb_index or 0) % 8

    def sequence(self, config: NrConfig) -> Bits:
        return gold(self.c_init, config.g, self.skips * config.g)

    def scramble(self, config: NrConfig, coded: Bits) -> Bits:
        return coded ^ self.sequence(config)

    def descramble(self, config: NrConfig, llr: Reals) -> Reals:
        return np.where(self.sequence(config), -llr, llr)


def _check(name: str, value: int, most: int) -> None:
    if not 0 <= value <= most:
        raise InputError(f"{name} must be 0 to {most}, got {value}")
