"""The report: static HTML with no script, that opens offline. Every value is escaped."""

import re
import shutil
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from polar_flow.coverage import exports
from polar_flow.coverage.closure import Closure, Figure
from polar_flow.coverage.code_coverage import Point
from polar_flow.coverage.testplan import KINDS
from polar_flow.flows import synth
from polar_flow.flows.mutate import score
from polar_flow.run import results
from polar_flow.signoff import ag_heatmap, checklist
from polar_flow.signoff.checklist import Item
from polar_flow.signoff.evidence import Evidence

CODE_KINDS = tuple(kind for kind in KINDS if kind != "functional")
_LISTED = 6  # Missed points named under one line of source.


@dataclass(frozen=True)
class SourceLine:
    text: str
    state: str  # "", or the style of its worst point.
    hits: int | None  # The fewest of its line and branch points.
    missed: list[str]


def write(out: Path, verdict: dict[str, Any], items: list[Item], gathered: list[Evidence]) -> None:
    loader = PackageLoader(__package__)
    templates = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    templates.trim_blocks = templates.lstrip_blocks = True
    templates.filters["number"] = "{:,}".format
    templates.globals |= {"ag_heatmap": ag_heatmap, "score": score, "export": exports}
    templates.globals |= {"kinds": KINDS, "code_kinds": CODE_KINDS, "columns": synth.COLUMNS}

    def render(template: str, path: Path, title: str, **values: Any) -> None:
        text = templates.get_template(template).render(values, title=title)
        path.write_text(text, encoding="utf-8")

    shutil.rmtree(pages := out / "pages", ignore_errors=True)
    pages.mkdir()
    sections = []
    for found in gathered:
        modules, name = [], found.top.name
        for file, grouped in groupby(found.closure.points, lambda point: point.file):
            points = list(grouped)
            page = re.sub(r"[^\w-]", "-", f"{name}-{file or 'functional'}") + ".html"
            figures = {kind: Figure.of(points, kind) for kind in CODE_KINDS}
            if file:
                lines = _annotated(found.closure, file, points)
                render("source.html", pages / page, file, figures=figures, lines=lines)
                modules.append((file, page, figures))
            else:
                groups = groupby(points, lambda point: point.name.partition(": ")[0])
                render("bins.html", pages / page, f"{name}: functional coverage", groups=groups)
        links = [link for swept in found.sweeps[:1] for link in swept.links]
        drawn = [ag_heatmap.draw(link) for link in links if len(link.cycles) > 1]
        failed = results.by_signature(found.failures)
        sections.append({"found": found, "modules": modules, "heatmaps": drawn, "failures": failed})
    totals = {"verdict": verdict, "count": checklist.count(items), "items": items}
    render("index.html", out / "index.html", "polar-dv sign-off", sections=sections, **totals)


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
