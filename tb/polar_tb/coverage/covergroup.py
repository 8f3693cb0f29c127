"""Covergroups, coverpoints and crosses, whose values cocotb-coverage sorts into bins.

Bins may depend on the model, and a frame may hit many, as it has many nodes. A value that is in
no bin at all is counted too, and sign-off reports it as an illegal bin.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import count, product
from typing import Any, Generic, TypeVar

from polar_model.errors import InputError
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.coverage.observed import ObservedFrame

_Value = TypeVar("_Value", bound=Hashable)
Sampler = Callable[[ObservedFrame], Iterable[str]]  # Gives the label of a bin for each hit.
_names = (f"polar_dv.item{number}" for number in count())  # In cocotb-coverage's database.


def _text(value: object) -> str:
    return f"{value[0]} to {value[-1]}" if isinstance(value, range) else str(value)


def _holds(values: Collection[Any], bin_: object) -> bool:
    return any(value in bin_ for value in values) if isinstance(bin_, range) else bin_ in values


class _Sample(list[Any]):
    def __dir__(self) -> list[str]:
        return []  # Each point of cocotb-coverage would inspect all attributes of its first sample.


@dataclass(frozen=True)
class CoverPoint(Generic[_Value]):
    """`sample` takes the model and a frame. `bins` are values or ranges, or take the model."""

    sample: Callable[[Any, ObservedFrame], Iterable[_Value]]
    bins: Collection[_Value | range] | Callable[[Any], Iterable[_Value | range]]
    label: Callable[[Any], str] = _text
    illegal_bins: Collection[_Value | range] = ()  # A hit fails the test at once.
    ignore_bins: Collection[_Value | range] = ()

    def legal(self, model: Any) -> list[Any]:
        bins = self.bins(model) if callable(self.bins) else self.bins
        return [one for one in dict.fromkeys(bins) if not self._is_left_out(one)]

    def bound(self, model: Any) -> Callable[[ObservedFrame], Iterable[Any]]:
        """Return a function that gives the bin of each hit."""
        from cocotb_coverage import coverage

        point = coverage.CoverPoint(next(_names), rel=_holds, bins=self.legal(model), inj=False)
        evaluate = point(lambda values: point.new_hits)

        @lru_cache(maxsize=1 << 12, typed=True)
        def bins_of(value: Any) -> list[Any]:
            return [*evaluate(_Sample([value]))] or [value]

        def hits(frame: ObservedFrame) -> list[Any]:
            values = self._counted(self.sample(model, frame))
            return [bin_ for value in values for bin_ in bins_of(value)]

        return hits

    def _is_left_out(self, bin_: Any) -> bool:
        values, out = (
            bin_ if type(bin_) is range else [bin_],
            (*self.illegal_bins, *self.ignore_bins),
        )
        return bool(out) and all(any(_holds([value], one) for one in out) for value in values)

    def _counted(self, values: Iterable[_Value]) -> Iterable[_Value]:
        if isinstance(values, str):
            raise InputError(f"a coverpoint's sample must return a list, such as [{values!r}]")
        if not (self.illegal_bins or self.ignore_bins):
            return values
        values = [*values]
        for bin_ in (one for one in self.illegal_bins if _holds(values, one)):
            raise Mismatch(Failure("illegal bin", "none to be hit", self.label(bin_)))
        return [v for v in values if not any(_holds([v], one) for one in self.ignore_bins)]


class Cross:
    """A bin for each combination of its points' bins, which are not counted by themselves."""

    def __init__(
        self,
        *points: CoverPoint[Any],
        label: Callable[..., str] | None = None,  # Takes a bin of each point.
        illegal_bins: Collection[tuple[Any, ...]] = (),
        ignore_bins: Collection[tuple[Any, ...]] = (),
    ) -> None:
        self.points, self._label = points, label
        self.illegal_bins, self.ignore_bins = illegal_bins, ignore_bins

    def label(self, bins: tuple[Any, ...]) -> str:
        parts = (point.label(one) for point, one in zip(self.points, bins, strict=True))
        return self._label(*bins) if self._label else ", ".join(parts)

    def legal(self, model: Any) -> list[Any]:
        left_out = {*self.illegal_bins, *self.ignore_bins}
        return [b for b in product(*(p.legal(model) for p in self.points)) if b not in left_out]

    def bound(self, model: Any) -> Callable[[ObservedFrame], Iterable[Any]]:
        inner = [point.bound(model) for point in self.points]

        def hits(frame: ObservedFrame) -> Iterator[Any]:
            hit = [{*one(frame)} for one in inner]
            if sum(len(bins) > 1 for bins in hit) > 1:
                raise InputError(
                    "two points of a cross each hit several bins in one frame, so it is not known "
                    "which go together; sample tuples in one CoverPoint instead"
                )
            for bins in product(*hit):
                if bins in self.illegal_bins:
                    raise Mismatch(Failure("illegal bin", "none to be hit", self.label(bins)))
                if bins not in self.ignore_bins:
                    yield bins

        return hits


class CoverGroup:
    """Its bins are named `group: label` in test plans, waivers and reports."""

    def __init__(self, name: str, *items: CoverPoint[Any] | Cross) -> None:
        self.name, self.items = name, items

    def legal(self, model: Any) -> list[str]:
        return [item.label(one) for item in self.items for one in item.legal(model)]

    def sampler(self, model: Any) -> Sampler:
        bound = [(one, one.bound(model)) for one in self.items]
        return lambda frame: (item.label(one) for item, hits in bound for one in hits(frame))
