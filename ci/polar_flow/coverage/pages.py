"""Coverage as HTML that opens offline, for sign-off and the regression. Values are escaped."""

import re
import shutil
from base64 import b64encode
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from polar_flow.coverage import exports
from polar_flow.coverage.closure import CLOSED, Closure, Figure
from polar_flow.coverage.code_coverage import Point
from polar_flow.coverage.testplan import KINDS

REGRESSION = "coverage.html"
CODE_KINDS = tuple(kind for kind in KINDS if kind != "functional")
_LISTED = 6  # Missed points named under one line of source.


@dataclass(frozen=True)
class SourceLine:
    text: str
    state: str  # "", or the style of its worst point.
    hits: int | None  # The fewest of its line and branch points.
    missed: list[str]


class Row(NamedTuple):
    """A module or an instance, and the page of its source."""

    name: str
    page: str
    figures: dict[str, Figure]


class Written(NamedTuple):
    modules: list[Row]
    instances: str  # This and the next are pages.
    bins: str
    others: list["Written"]  # Of the closure's `others`.


class Site:
    """The page `home` in `out`, with the others in `out/pages`. A `package` adds templates."""

    def __init__(self, out: Path, home: str, *packages: str, **names: Any) -> None:
        self.out, self.home = out, home
        loader = ChoiceLoader([PackageLoader(name) for name in (*packages, __package__)])
        self.templates = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
        self.templates.trim_blocks = self.templates.lstrip_blocks = True
        self.templates.filters["number"] = "{:,}".format
        script = loader.get_source(self.templates, "sort.js")[0]
        names |= {
            "script": script,
            "script_hash": b64encode(sha256(script.encode()).digest()).decode(),
        }
        names |= {"export": exports, "kinds": KINDS, "code_kinds": CODE_KINDS, "home": home}
        names |= {"closed_kinds": CLOSED}
        self.templates.globals |= names
        shutil.rmtree(out / "pages", ignore_errors=True)
        (out / "pages").mkdir()

    def write_home(self, template: str, title: str, **values: Any) -> None:
        self._render(template, self.home, title, **values)

    def write_coverage(self, closure: Closure) -> Written:
        """Write one top's pages, and its files for other tools."""
        exports.write(closure, self.out / "coverage" / closure.plan.top.name)
        return self._write_pages(closure)

    def _write_pages(self, closure: Closure) -> Written:
        top = closure.name

        def page(name: str) -> str:
            return re.sub(r"[^\w-]", "-", f"{top}-{name}") + ".html"

        files = _grouped(closure.points, lambda point: point.file)
        bins = _grouped(files.pop("", []), lambda point: point.name.partition(": ")[0])
        modules = [Row(file, page(file), _figures(points)) for file, points in files.items()]
        for row in modules:
            lines = _annotated(closure, row.name, files[row.name])
            self._render(
                "source.html", f"pages/{row.page}", row.name, figures=row.figures, lines=lines
            )
        instances = _grouped([p for p in closure.points if p.file], lambda point: point.instance)
        rows = [
            Row(name, page(own[0].file), _figures(own)) for name, own in sorted(instances.items())
        ]
        others = [*map(self._write_pages, closure.others)]
        written = Written(modules, page("instances"), page("functional"), others)
        self._render("instances.html", f"pages/{written.instances}", f"{top}: instances", rows=rows)
        if not closure.chosen:
            title = f"{top}: functional coverage"
            self._render("bins.html", f"pages/{written.bins}", title, groups=bins.items())
        return written

    def _render(self, template: str, name: str, title: str, **values: Any) -> None:
        text = self.templates.get_template(template).render(values, title=title)
        (self.out / name).write_text(text, encoding="utf-8")


def write_regression(out: Path, closures: Sequence[Closure]) -> Path:
    site = Site(out, REGRESSION)
    sections = [(closure, site.write_coverage(closure)) for closure in closures]
    site.write_home("regression.html", "polar-dv coverage", sections=sections)
    return out / REGRESSION


def _grouped(points: Sequence[Point], key: Callable[[Point], str]) -> dict[str, list[Point]]:
    groups = defaultdict(list)
    for point in points:
        groups[key(point)].append(point)
    return groups


def _figures(points: Sequence[Point]) -> dict[str, Figure]:
    return Figure.by_kind(points, CODE_KINDS)


def _annotated(closure: Closure, file: str, points: Sequence[Point]) -> list[SourceLine]:
    by_line = defaultdict(list)
    for point in points:
        by_line[point.line].append(point)
    lines = []
    for number, text in enumerate(closure.lines(file), 1):
        here = by_line[number]
        missed = [point for point in here if not point.hits]
        names = [f"{p.kind} {p.name} in {p.instance}" + " (waived)" * p.waived for p in missed]
        if len(names) > _LISTED:
            names[_LISTED:] = [f"and {len(names) - _LISTED} more"]
        holes = {point.kind for point in missed if not point.waived}
        state = "hit" if not missed else "waived" if not holes else "partly"
        state = "hole" if holes - {"toggle", "expression"} else state
        hits = min((point.hits for point in here if point.kind in ("line", "branch")), default=None)
        lines.append(SourceLine(text, state if here else "", hits, names))
    return lines
