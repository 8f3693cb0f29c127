"""Reads a top's test plan and waivers. docs/signoff.md gives both formats."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from polar_flow.lists import check_keys, has_list, read_items
from polar_model.errors import InputError
from polar_tb.tops import Top

KINDS = ("line", "branch", "fsm", "assertion", "functional", "toggle", "expression")


@dataclass(frozen=True)
class Entry:
    """A feature, with the tests that exercise it and the points that show it was reached."""

    id: str
    requirement: str
    tests: tuple[str, ...] = ()
    covers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Waiver:
    """Points that cannot be reached. The place is a piece of source, so lines may move."""

    kind: str
    reason: str
    file: str = ""
    source: str = ""
    point: str = "*"
    module: str = "*"  # Where instances with other parameters do reach the point.

    @property
    def place(self) -> str:
        parts = self.file, self.source and f"`{self.source}`", self.point.strip("*") and self.point
        return " ".join(filter(None, parts))


@dataclass(frozen=True)
class Plan:
    top: Top
    entries: list[Entry]
    waivers: list[Waiver]


def read_plan(top: Top, folder: Path | None = None) -> Plan:
    def items(name: str, key: str) -> list[tuple[str, dict[str, Any]]]:
        path = (folder or top.home) / name
        return read_items(path, key) if has_list(top, path) else []

    entries = [_entry(*item) for item in items("testplan.yaml", "entries")]
    return Plan(top, entries, [_waiver(*item) for item in items("waivers.yaml", "waivers")])


def _entry(where: str, data: dict[str, Any]) -> Entry:
    check_keys(where, data, {"id": str, "requirement": str}, {"tests": list, "covers": list})
    lists = {key: tuple(map(str, data.get(key, ()))) for key in ("tests", "covers")}
    return Entry(data["id"], data["requirement"], **lists)


def _waiver(where: str, data: dict[str, Any]) -> Waiver:
    place = ("point",) if data.get("kind") == "functional" else ("file", "source")
    check_keys(
        where, data, dict.fromkeys(("kind", "reason", *place), str), {"point": str, "module": str}
    )
    if data["kind"] not in KINDS:
        raise InputError(f"{where}: unknown kind {data['kind']!r}; choose from {', '.join(KINDS)}")
    return Waiver(**data)
