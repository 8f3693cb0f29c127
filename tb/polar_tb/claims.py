"""What a top's paper claims, beside what is measured. `polardv claims` makes a page of them."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from polar_model.plain import Config
from polar_tb.native.harness import Harness
from polar_tb.tops import Design


@dataclass(frozen=True)
class Claim:
    what: str
    published: str
    measured: str
    on: Literal["RTL", "model", "Yosys"]
    why: str = ""  # They differ.


class Instruments(Protocol):
    """Keywords are the top's parameters."""

    pool: Executor

    def model(self, **chosen: object) -> Any: ...

    def harness(self, **chosen: object) -> Harness: ...

    def reaches(
        self,
        label: str,
        config: Config,
        fer: float = 1e-3,
        floating: bool = False,
        **chosen: object,
    ) -> float:
        """Return the Eb/N0 at which the model reaches `fer`. Its curve joins the top's plot."""

    def area(self, top: str = "", **chosen: object) -> int:
        """Return the transistors of this top or of another, memories included."""

    def block(self, design: Design) -> dict[str, Any]:
        """Return the figures of `polardv synth`."""

    def bits(self, **chosen: object) -> dict[str, int]:
        """Return the figures of `polardv storage`."""


@dataclass(frozen=True)
class Paper:
    citation: str
    claims: Callable[[Instruments], Iterator[Claim]]
    unmeasured: str = ""  # Its other claims, and why they are left out.


def listed(values: Iterable[float], form: str = "") -> str:
    return ", ".join(format(value, form) for value in values)
