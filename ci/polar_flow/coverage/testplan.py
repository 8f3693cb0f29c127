"""Reads a top's test plan and waivers. docs/signoff.md gives both formats."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal, get_args

import pydantic

from polar_flow.util.yaml_schema import (
    CLOSED,
    Reviewed,
    Text,
    Words,
    has_list,
    need,
    read_items,
    wildcard,
)
from polar_tb.core import paths
from polar_tb.coverage.narrowed import is_narrowed
from polar_tb.dut import DutSpec
from polar_tb.dut.job import SOAK

Kind = Literal["line", "branch", "fsm", "assertion", "functional", "toggle", "expression"]
KINDS: tuple[str, ...] = get_args(Kind)
_OF_COMMON_RTL = ("impl_holds_under_stall_c",)  # The shared plan names it.


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED)
class Entry:
    """A feature, with the tests that exercise it and the points that show it was reached."""

    id: Text
    requirement: Text
    tests: Words = ()
    covers: Words = ()
    cites: str = ""  # The clause of the standard, or the section of the paper or the manual.


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED)
class Waiver(Reviewed):
    """Points that cannot be reached. The place is a piece of source, so lines may move."""

    kind: Kind
    reason: Text
    file: str = ""
    source: str = ""
    point: str | Words = ""  # Any, if it is left out.
    module: str = "*"  # Where instances with other parameters do reach the point.
    instance: str = "*"  # Where other instances do.
    parameters: str = ""  # As in `L=2 T=1,1,1`: it is for the coverage sets that have these.
    reached_with: str = ""  # In that form: the coverage set that has to hit these points itself.

    def __post_init__(self) -> None:
        need(self, *(["point"] if self.kind == "functional" else ["file", "source"]))

    def is_for(self, chosen: Mapping[str, str]) -> bool:
        """Tell whether it names this parameter set. One that names none is for the defaults."""
        return _has(chosen, self.parameters) if self.parameters else not chosen

    def leaves_to(self, chosen: Mapping[str, str]) -> bool:
        return bool(self.reached_with) and _has(chosen, self.reached_with)

    @property
    def points(self) -> tuple[str, ...]:
        return (self.point or "*",) if isinstance(self.point, str) else self.point or ("*",)

    @property
    def place(self) -> str:
        names = ", ".join(self.points)
        parts = self.file, self.source and f"`{self.source}`", names.strip("*") and names
        return " ".join(filter(None, [*parts, self.parameters and f"with {self.parameters}"]))


@dataclass(frozen=True)
class Plan:
    top: DutSpec
    entries: list[Entry]
    waivers: list[Waiver]


def read_plan(top: DutSpec, folder: Path | None = None, left_out: Collection[str] = ()) -> Plan:
    """The tests that are `left_out` do not apply, and nor does an entry that has no other."""

    def items(name: str, key: str, schema: Any) -> list[Any]:
        path = (folder or top.plans) / name
        return [item for _, item in read_items(path, key, schema)] if has_list(top, path) else []

    entries = items("testplan.yaml", "entries", Entry)
    named, groups = {test for one in entries for test in one.tests}, top.tb.covergroups()
    for _, one in read_items(paths.PLANS / "limits_testplan.yaml", "entries", Entry):
        if {*one.tests} <= {*top.tb.scenarios(), SOAK} - named and entries:
            covers = (c for c in one.covers if any(c == f"{group.name}: *" for group in groups))
            entries.insert(0, replace(one, covers=(*covers,)))
    for name, test in top.tb.uvm_tests.items():  # A test of EXTEND brings its own entry.
        entries.append(Entry(name, (test.__doc__ or "").strip() or name, (name,), (*test.covers,)))
    kept = (_narrowed(one, top, {*left_out, *top.tb.left_out}) for one in entries)
    waivers = items("waivers.yaml", "waivers", Waiver)
    if top.tb.left_out:  # The covergroups that read the trace are gone.
        waivers = [one for one in waivers if one.kind != "functional"]
    return Plan(top, [*filter(None, kept)], waivers)


def _narrowed(entry: Entry, top: DutSpec, left_out: set[str]) -> Entry | None:
    """Keep the tests that apply, and the bins that a decoder with fewer features still has."""
    if not (tests := tuple(test for test in entry.tests if test not in left_out)) and entry.tests:
        return None
    model = top.model(top.settings({})) if top.tb.narrowed else None
    if not (model and (top.tb.left_out or is_narrowed(model))):
        return replace(entry, tests=tests)
    bins = [f"{one.name}: {label}" for one in top.tb.covergroups() for label in one.legal(model)]
    covers = [c for c in entry.covers if ": " not in c or any(map(wildcard(c).fullmatch, bins))]
    own = (c for c in covers if "common" in top.rtl.folders or c not in _OF_COMMON_RTL)
    return replace(entry, tests=tests, covers=(*own,))


def _has(chosen: Mapping[str, str], words: str) -> bool:
    return {*words.split()} <= {*map("=".join, chosen.items())}
