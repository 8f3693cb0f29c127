"""Reads a top's test plan and waivers. docs/signoff.md gives both formats."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from polar_model.errors import InputError
from polar_tb.tops import Top

FORMAT = 1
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


def wildcard(pattern: str) -> re.Pattern[str]:
    """Only `*` is special, since the names of points are full of brackets."""
    return re.compile(".*".join(map(re.escape, pattern.split("*"))))


def read_plan(top: Top, folder: Path | None = None) -> Plan:
    folder = folder or top.home
    entries = [_entry(*item) for item in _items(folder / "testplan.yaml", "entries")]
    waivers = [_waiver(*item) for item in _items(folder / "waivers.yaml", "waivers")]
    return Plan(top, entries, waivers)


def _entry(where: str, data: dict[str, Any]) -> Entry:
    _check(where, data, {"id": str, "requirement": str}, {"tests": list, "covers": list})
    lists = {key: tuple(map(str, data.get(key, ()))) for key in ("tests", "covers")}
    return Entry(data["id"], data["requirement"], **lists)


def _waiver(where: str, data: dict[str, Any]) -> Waiver:
    place = ("point",) if data.get("kind") == "functional" else ("file", "source")
    _check(
        where, data, dict.fromkeys(("kind", "reason", *place), str), {"point": str, "module": str}
    )
    if data["kind"] not in KINDS:
        raise InputError(f"{where}: unknown kind {data['kind']!r}; choose from {', '.join(KINDS)}")
    return Waiver(**data)


def _check(
    where: str, data: dict[str, Any], needed: dict[str, type], others: dict[str, type]
) -> None:
    for key in needed:
        if not str(data.get(key) or "").strip():
            raise InputError(f"{where}: {key} is missing")
    for key, value in data.items():
        if not (kind := (needed | others).get(key)):
            raise InputError(f"{where}: unknown key {key!r}")
        if not isinstance(value, kind):
            raise InputError(f"{where}: {key} must be {'a list' if kind is list else 'text'}")


def _items(path: Path, key: str, included: bool = False) -> list[tuple[str, dict[str, Any]]]:
    """Return the mappings of the file and of those it includes, each with where it stands."""
    try:
        raw = path.read_bytes()
        wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        data = yaml.safe_load(raw.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise InputError(f"{path} is not YAML in UTF-8: {' '.join(str(error).split())}") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT or key not in data:
        raise InputError(f"{path} must be a mapping with `format: {FORMAT}` and `{key}`")
    items = data[key] or []
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{path}: {key} must be a list of mappings")
    names = data.get("include") or []
    if (names and included) or not isinstance(names, list):
        raise InputError(f"{path}: include must be a list of files that include no others")
    shared = [item for name in names for item in _items(path.parent / str(name), key, True)]
    return shared + [(f"{path}, item {number}", item) for number, item in enumerate(items, 1)]
