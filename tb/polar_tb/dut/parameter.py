"""The make variables of a top."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

Settings = Mapping[str, Any]  # A value for each parameter, by its make variable.


@dataclass(frozen=True)
class Parameter:
    """A make variable that changes the hardware, or how its host configures it."""

    name: str
    meaning: str
    legal: str
    default: Any
    parse: Callable[[str], Any]  # Raises ValueError for an illegal value.
    is_path: bool = False
    ends: tuple[str, ...] = ()  # Its least and greatest value, which parameter sets have to reach.

    def __str__(self) -> str:
        default = "" if self.default is None else f"; default {self.default}"
        return f"{self.meaning} ({self.legal}{default})"

    @classmethod
    def among(cls, name: str, meaning: str, values: Sequence[int], default: int | None) -> Self:
        def parse(text: str) -> int:
            return values[values.index(int(text))]

        span = isinstance(values, range)
        legal = f"{values[0]} to {values[-1]}" if span else ", ".join(map(str, values))
        return cls(name, meaning, legal, default, parse, ends=(str(min(values)), str(max(values))))

    @classmethod
    def named(cls, name: str, meaning: str, words: Sequence[str], default: str | None) -> Self:
        """One of `words`, in any case."""

        def parse(text: str) -> str:
            return words[[word.lower() for word in words].index(text.lower())]

        return cls(name, meaning, ", ".join(words), default, parse)


def as_words(chosen: Mapping[str, object]) -> str:
    """Return a parameter set as it is typed, such as `L=4 SMAX=2`."""
    return " ".join(f"{name}={value}" for name, value in chosen.items())
