"""A comparison as text, as Markdown and as JSON."""

import json
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import Any, NamedTuple

from polar_flow.flows.diff.comparison import Comparison, Figure
from polar_flow.flows.diff.folder import FORMAT, ResultFolder

MOST_ROWS = 10  # Of each kind of change. The JSON has them all.
_LONGEST_CELL = 200


class Section(NamedTuple):
    """Its title and summary are our own words. A cell may hold anything."""

    title: str
    summary: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()


def as_text(comparison: Comparison) -> str:
    lines = [_printable(line) for line in _preamble(comparison)]
    for title, summary, header, rows in _sections(comparison):
        lines += ["", f"{title}: {summary}"]
        table = [[*map(_cell, row)] for row in (header, *rows)] if rows else []
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines += ["  " + "  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
    worse = _printable("; ".join(comparison.worse))
    return "\n".join([*lines, "", f"WORSE: {worse}" if worse else "PASS: nothing got worse"])


def as_markdown(comparison: Comparison) -> str:
    lines = [f"### polar-dv: {'something' if comparison.worse else 'nothing'} got worse", ""]
    lines += [f"- **Worse:** {_code(_printable(one))}" for one in comparison.worse]
    lines += [f"- {_code(_printable(line))}" for line in _preamble(comparison)]
    for title, summary, header, rows in _sections(comparison):
        lines += ["", f"**{title}:** {summary}"]
        cells = ([_code(_cell(cell)).replace("|", r"\|") for cell in row] for row in rows)
        table = [header, ["---"] * len(header), *cells] if rows else []
        lines += [""] * bool(table) + [f"| {' | '.join(row)} |" for row in table]
    return "\n".join(lines)


def as_json(comparison: Comparison) -> str:
    tests = {
        change: [{"name": name, "failure": why or None} for name, why in named.items()]
        for change, named in comparison.tests.items()
    }
    moved = [
        vars(one) | {"old": dict(one.old), "new": dict(one.new), "change": one.change}
        for one in comparison.cycles
        if one.change
    ]
    data = {
        "format": FORMAT,
        "passed": not comparison.worse,
        "worse": comparison.worse,
        "old": _origin(comparison.old),
        "new": _origin(comparison.new),
        "notes": comparison.notes,
        "tests": {"compared": comparison.tests_compared, **tests},
        "counts": [*map(asdict, comparison.counts)],
        "cycles": {"compared": len(comparison.cycles), "changed": moved},
        "coverage": {"compared": comparison.coverage_compared, **comparison.coverage},
        "path_and_area": [*map(asdict, comparison.costs)],
    }
    return json.dumps(data, indent=1)


FORMS: dict[str, Callable[[Comparison], str]] = {
    "text": as_text,
    "markdown": as_markdown,
    "json": as_json,
}


def _origin(folder: ResultFolder) -> dict[str, Any]:
    keys = "top", "commit", "modified", "rtl_hash"
    return {"folder": str(folder.path)} | {key: getattr(folder.results, key, None) for key in keys}


def _preamble(comparison: Comparison) -> Iterator[str]:
    for side, folder in ("old", comparison.old), ("new", comparison.new):
        path, top, commit, modified, rtl = _origin(folder).values()
        commit = commit and f"commit {commit[:10]}{' with changes' * bool(modified)}"
        yield f"{side}: " + ", ".join(filter(None, [path, top, commit, rtl and f"RTL {rtl[:10]}"]))
    yield from (f"note: {note}" for note in comparison.notes)


def _sections(comparison: Comparison) -> Iterator[Section]:
    tests = {change: [*named.items()] for change, named in comparison.tests.items()}
    summary = f"{comparison.tests_compared:,} in both; {_counted(tests)}"
    yield Section("Tests", summary, ("change", "test", "failure"), _first_of_each(tests))
    if comparison.counts:
        yield _figures("Compared with the model", comparison.counts)
    if comparison.cycles:
        yield _cycles(comparison)
    if comparison.coverage_compared:
        points = {change: [(one,) for one in some] for change, some in comparison.coverage.items()}
        yield Section("Coverage", _counted(points), ("change", "point"), _first_of_each(points))
    if comparison.costs:
        yield _figures("Path and area", comparison.costs)


def _cycles(comparison: Comparison) -> Section:
    moved = [one for one in comparison.cycles if one.change]
    groups: dict[str, list[tuple[str, ...]]] = {"slower": [], "faster": []}
    for one in sorted(moved, key=lambda one: (-abs(one.change), -one.old.max)):
        row = one.build, one.code, str(one.old), str(one.new), f"{one.change:+}"
        groups["slower" if one.change > 0 else "faster"].append(row)
    steps = sorted({one.change for one in moved})
    ends = dict.fromkeys(f"{step:+}" for step in steps[:1] + steps[-1:])
    by = f", by {' to '.join(ends)}" * bool(ends)
    summary = f"{len(comparison.cycles):,} codes in both; {_counted(groups)}{by}"
    header = "change", "build", "code", "old", "new", "cycles"
    return Section("Cycles", summary, header, _first_of_each(groups))


def _figures(title: str, figures: Sequence[Figure]) -> Section:
    rows = [(one.name, f"{one.old:,}", f"{one.new:,}", _growth(one)) for one in figures]
    changed = sum(one.old != one.new for one in figures)
    summary = f"{changed} of {len(figures)} figures changed" if changed else "no change"
    return Section(title, summary, ("figure", "old", "new", "change"), rows)


def _growth(figure: Figure) -> str:
    if figure.old == figure.new:
        return ""
    share = f"{figure.new / figure.old - 1:+.2%}" if figure.old else "from 0"
    return share + ", worse" * figure.worse


def _counted(groups: dict[str, Any]) -> str:
    counts = (f"{len(some):,} {name.replace('_', ' ')}" for name, some in groups.items() if some)
    return ", ".join(counts) or "no change"


def _first_of_each(groups: dict[str, Any]) -> list[Sequence[str]]:
    rows: list[Sequence[str]] = []
    for change, some in groups.items():
        name, more = change.replace("_", " "), len(some) - MOST_ROWS
        rows += [(name, *row) for row in some[:MOST_ROWS]]
        if more > 0:
            rows.append((name, f"and {more:,} more", *[""] * (len(some[0]) - 1)))
    return rows


def _cell(text: str) -> str:
    return _printable(text if len(text) <= _LONGEST_CELL else f"{text[:_LONGEST_CELL]}...")


def _printable(text: str) -> str:
    """Line breaks and a terminal's escape codes are shown, not obeyed."""
    return "".join(one if one.isprintable() else ascii(one)[1:-1] for one in text)


def _code(text: str) -> str:
    """Return a code span, in which Markdown gives no character a meaning."""
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    gap = " " * (len(fence) > 1)
    return f"{fence}{gap}{text}{gap}{fence}" if text.strip() else ""
