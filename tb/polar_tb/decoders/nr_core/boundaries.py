"""Each comparison in the standard's formulas, and pairs (A, G) on both sides of it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import product
from math import isqrt

from polar_model.nr.config import PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.nr_core.timing import buffer_places

_LENGTHS = 32, 64, 128, 256, 512, 1024


@dataclass(frozen=True)
class Boundary:
    """`holds` is the comparison. It is tried wherever `applies`, as A or G grows by one step."""

    name: str
    holds: Callable[[NrConfig], bool]
    applies: Callable[[NrConfig], bool] = lambda _: True
    along: str = "g"

    def side(self, nr: NrConfig) -> str | None:
        """Return the bin of a pair that lies next to the boundary."""
        if self.applies(nr):
            for other in _neighbours(nr, self.along):
                if self.holds(other) != self.holds(nr):
                    return self.label(self.holds(nr))
        return None

    def label(self, holds: bool) -> str:
        return f"{self.name}: {'just so' if holds else 'just not'}"


def _neighbours(nr: NrConfig, along: str) -> Iterator[NrConfig]:
    for step in -1, 1:
        a, g = (nr.a + step, nr.g) if along == "a" else (nr.a, nr.g + step)
        if a in PAYLOAD_RANGE[nr.link] and g in coded_range(nr.link, a):
            yield NrConfig(nr.link, a, g)


def _above(e: int) -> int:
    return 1 << (e - 1).bit_length()


def _may_halve(nr: NrConfig) -> bool:
    return 16 * nr.e <= 9 * _above(nr.e) and _above(nr.e) <= buffer_places(nr.link)


def _uplink(nr: NrConfig) -> bool:
    return nr.link == "ul"


def _of_length(n: int) -> Iterator[Boundary]:
    yield Boundary(f"E >= N={n}", lambda nr: nr.e >= n, lambda nr: nr.n == n)
    if n > 32:
        yield Boundary(
            f"E >= 3/4 N={n}",
            lambda nr: 4 * nr.e >= 3 * n,
            lambda nr: nr.n == n and nr.mode == "puncturing",
        )
        yield Boundary(
            f"K/E <= 7/16 at N={n}", lambda nr: 16 * nr.k <= 7 * nr.e, lambda nr: nr.e < nr.n == n
        )
    if n < 1024:
        low_rate = Boundary(f"K/E < 9/16 above {n}", lambda nr: 16 * nr.k < 9 * nr.e)
        yield Boundary(
            low_rate.name, low_rate.holds, lambda nr: _may_halve(nr) and _above(nr.e) == 2 * n
        )
        yield Boundary(
            f"E <= 9/8 {n}",
            lambda nr: 8 * nr.e <= 9 * n,
            lambda nr: low_rate.holds(nr) and nr.n >= n,
        )
    if 256 <= n < 1024:
        yield Boundary(
            f"8 K <= {n}", lambda nr: 8 * nr.k <= n, lambda nr: _uplink(nr) and nr.e >= 2 * n, "a"
        )


def _of_copies(copies: int) -> Boundary:
    return Boundary(f"E >= {copies} N", lambda nr: nr.e >= copies * nr.n, lambda nr: nr.e > nr.n)


def _is_triangular(nr: NrConfig) -> bool:
    return isqrt(8 * nr.e + 1) ** 2 == 8 * nr.e + 1


BOUNDARIES = [
    Boundary("A >= 12", lambda nr: nr.a >= 12, along="a"),
    Boundary("A >= 20", lambda nr: nr.a >= 20, _uplink, "a"),
    Boundary("A >= 360", lambda nr: nr.a >= 360, lambda nr: _uplink(nr) and nr.g >= 1088, "a"),
    Boundary("G >= 1088", lambda nr: nr.g >= 1088, lambda nr: _uplink(nr) and 360 <= nr.a < 1013),
    Boundary("A >= 1013", lambda nr: nr.a >= 1013, lambda nr: nr.g < 1088, "a"),
    Boundary("E - K + 3 > 192", lambda nr: nr.e - nr.k > 189, lambda nr: _uplink(nr) and nr.a < 20),
    Boundary("E fills the triangle", _is_triangular, lambda nr: nr.channel_interleaved),
    *(boundary for n in _LENGTHS for boundary in _of_length(n)),
    *map(_of_copies, (2, 4, 16)),
]
_SIZES = {
    "ul": (12, 14, 19, 20, 21, 22, 25, 39, 53, 54, 69, 101, 140, 189, 300, 359, 360, 1012, 1013),
    "dl": (11, 12, 16, 30, 56, 76, 130),
    "sci2": (40,),
}


@cache
def pairs_by_bin() -> dict[str, list[NrConfig]]:
    """Return pairs for both sides of each boundary. A side that has none is a fault of ours."""
    found: dict[str, list[NrConfig]] = {
        one.label(h): [] for one, h in product(BOUNDARIES, (False, True))
    }
    for link, sizes in _SIZES.items():
        for a in sizes:
            for nr in (NrConfig(link, a, g) for g in _near(link, a)):
                for label in sides(nr):
                    found[label].append(nr)
    return found


def sides(nr: NrConfig) -> list[str]:
    return [label for boundary in BOUNDARIES if (label := boundary.side(nr))]


def _near(link: str, a: int) -> list[int]:
    """Return each G at which a comparison can turn, for a frame of one segment."""
    k = NrConfig(link, a, (legal := coded_range(link, a))[0]).k
    turns = [n * eighths // 8 for n in _LENGTHS for eighths in (6, 8, 9, 16, 32, 128)]
    turns += [16 * k // 7, 16 * k // 9, k + 189, 55, 1035, 1087, 8128]
    return sorted({g for turn in turns for g in range(turn - 1, turn + 2) if g in legal})
