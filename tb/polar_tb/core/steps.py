"""The steps that a scenario is written in, besides its frames."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from polar_tb.core.frame import Frame


@dataclass(frozen=True)
class StallConfig:
    """From now on, the share of cycles in which each port pauses, in runs of mean length `run`.

    From the first such step on, `tdata` and `tlast` are random while `tvalid` is low.
    """

    config: float = 0
    llr: float = 0
    result: float = 0
    run: float = 1
    waits: bool = False  # In place of `result`: tready rises only once tvalid has been seen.


@dataclass(frozen=True)
class Drain:
    """Wait for every result."""


@dataclass(frozen=True)
class Deadline(Drain):
    """Also note the least clock at which the frames since the last wait end within `seconds`."""

    what: str
    seconds: float

    def note(self, cycles: int) -> str:
        return f"{self.what}: {cycles:,} cycles, so at least {cycles / self.seconds / 1e6:.1f} MHz"


@dataclass(frozen=True)
class Reset:
    """After `delay` cycles, assert reset for `length`. Unfinished frames are dropped.

    With `hold`, the host's tvalid falls only at the first edge of the reset, as that of a register
    does, so a handshake can meet that edge. Without, it falls at once. None draws one of the two.
    """

    delay: int
    length: int = 1
    hold: bool | None = None


Step = Frame | StallConfig | Drain | Reset  # Queueing a frame takes no time.


class Pauses(NamedTuple):
    """For the batch harness: on each port, before which beat it pauses, and for how many cycles."""

    config: tuple[int, int] = 0, 0
    llr: tuple[int, int] = 0, 0
    result: tuple[int, int] = 0, 0  # Of the result that is as many from the first as this frame.


class Glitches(IntEnum):
    """For the batch harness: what is wrong between the rising edges of the clock."""

    NONE = 0
    INPUTS = 1
    INPUTS_AND_RESET = 2
