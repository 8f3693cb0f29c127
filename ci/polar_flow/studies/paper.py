"""What a top's paper claims, beside what is measured."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from polar_flow.studies.context import StudyContext


@dataclass(frozen=True)
class Claim:
    what: str
    published: str
    measured: str
    on: Literal["RTL", "model", "Yosys", "osu018"]
    why: str = ""  # They differ.


@dataclass(frozen=True)
class Silicon:
    """A design in a cell library. `cycles` is a frame's share of a stream."""

    path_fo4: float
    area_ge: int
    cycles: float


@dataclass(frozen=True)
class Chip:
    """A paper's own implementation, and the parameters of ours that is set beside it."""

    process_nm: int
    mhz: int
    mm2: float
    cycles: int
    before: Silicon | None  # As recorded for 8cb0b28.
    chosen: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Paper:
    citation: str
    claims: Callable[[StudyContext], Iterator[Claim]]
    unmeasured: str = ""  # Its other claims, and why they are left out.
    chips: Sequence[Chip] = ()


def listed(values: Iterable[float], form: str = "") -> str:
    return ", ".join(format(value, form) for value in values)
