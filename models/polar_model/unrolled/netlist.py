"""Kernels, and the wires between them. It knows nothing of polar codes or of time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True, eq=False)
class Wire:
    name: str
    element: str  # Its SystemVerilog type,
    shape: tuple[int, ...]  # and how many.
    bits: int


@dataclass(frozen=True)
class Table:
    """A packed array of constants."""

    width: int
    values: Sequence[int]

    def __str__(self) -> str:
        packed = sum(value << index * self.width for index, value in enumerate(self.values))
        return f"{self.width * len(self.values)}'h{packed:x}"


@dataclass(frozen=True)
class OfStage:
    """A signal that every stage has one of."""

    name: str


# A tuple is a concatenation, from the highest part down. Text is a constant, or a top-level name.
Source = Wire | OfStage | Table | str | tuple["Source", ...]


def wires_of(source: Source) -> list[Wire]:
    if isinstance(source, tuple):
        return [wire for part in source for wire in wires_of(part)]
    return [source] if isinstance(source, Wire) else []


@dataclass(frozen=True, eq=False)
class Kernel:
    """One instance of `rtl/unrolled/unrolled_<module>.sv`."""

    module: str
    name: str
    parameters: Mapping[str, int | str | Table]
    inputs: Mapping[str, Source]
    outputs: Mapping[str, Wire] = field(default_factory=dict)

    @property
    def reads(self) -> list[Wire]:
        return wires_of(tuple(self.inputs.values()))
