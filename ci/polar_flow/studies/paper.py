"""What a top's paper claims, beside what is measured."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from polar_flow.studies.context import StudyContext


@dataclass(frozen=True)
class Claim:
    what: str
    published: str
    measured: str
    on: Literal["RTL", "model", "Yosys"]
    why: str = ""  # They differ.


@dataclass(frozen=True)
class Paper:
    citation: str
    claims: Callable[[StudyContext], Iterator[Claim]]
    unmeasured: str = ""  # Its other claims, and why they are left out.


def listed(values: Iterable[float], form: str = "") -> str:
    return ", ".join(format(value, form) for value in values)
