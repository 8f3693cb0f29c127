"""What holds for a correct decoder only over many frames."""

from collections import Counter
from dataclasses import dataclass
from math import inf, log, sqrt

_UNLIKELY = log(1e-9)  # A correct decoder fails a count of false alarms less often than this.
_Z = 1.96  # For 95%.
_Z_AT_ONCE = 5  # For a verdict before all frames are in.


class FalseAlarms:
    """Wrong payloads that are marked `crc_ok`, by the length of the CRC."""

    def __init__(self) -> None:
        self.frames, self.seen, self.bound = Counter[int](), Counter[int](), dict[int, float]()

    def add(self, crc_bits: int, paths: int, alarm: bool) -> bool:
        """Return whether there are now too many.

        Each path passes by chance once in 2**crc_bits. Twice that is allowed, since the paths of
        one code are not random words. The test is Chernoff's bound on a Poisson count.
        """
        self.frames[crc_bits] += 1
        self.seen[crc_bits] += alarm
        mean = self.bound[crc_bits] = self.bound.get(crc_bits, 0) + min(2 * paths / 2**crc_bits, 1)
        count = self.seen[crc_bits]
        return count > mean and count - mean - count * log(count / mean) < _UNLIKELY


@dataclass
class Gap:
    """Lost frames, beside the reference's on the same noise, and on it `allowed` dB louder."""

    allowed: float
    frames: int = 0
    lost: int = 0
    reference: int = 0
    louder: int = 0
    discordant: int = 0  # Frames on which the decoder and `louder` differ.

    def add(self, lost: bool, reference: bool, louder: bool) -> None:
        self.frames += 1
        self.lost += lost
        self.reference += reference
        self.louder += louder
        self.discordant += lost != louder

    def is_exceeded(self, at_the_end: bool) -> bool:
        """McNemar's test. At the end it says that the whole interval lies above `allowed`."""
        return self.lost - self.louder > (_Z if at_the_end else _Z_AT_ONCE) * sqrt(self.discordant)

    @property
    def is_shown(self) -> bool:
        """The frames tell that it is small: they would have shown twice what is allowed."""
        has_slope = self.louder - self.reference > _Z**2
        is_narrow = self.interval[1] <= 2 * self.allowed
        return has_slope and is_narrow and not self.is_exceeded(at_the_end=True)

    @property
    def db(self) -> float:
        return self._db(self.lost)

    @property
    def interval(self) -> tuple[float, float]:
        """A curve flattens as more frames are lost, so a large gap has only a lower bound."""
        spread = _Z * sqrt(self.discordant)
        most = self._db(self.lost + spread) if self.db <= 2 * self.allowed else inf
        return self._db(self.lost - spread), most

    def __str__(self) -> str:
        counts = f"{self.lost:,} of {self.frames:,} frames lost against {self.reference:,}"
        if (interval := self.interval)[1] == inf:
            return f"at least {interval[0]:+.2f} dB, {counts}"
        return "{:+.2f} dB (95%: {:+.2f} to {:+.2f}), ".format(self.db, *interval) + counts

    def _db(self, lost: float) -> float:
        """The logarithm of the error rate is taken to be a straight line."""
        start, end = self.reference + 0.5, max(self.louder, self.reference + 1) + 0.5
        return self.allowed * log((max(lost, 0) + 0.5) / start) / log(end / start)
