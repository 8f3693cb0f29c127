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

from polar_flow import coverage_export, results, synth
from polar_flow.closure import Closure, Figure
from polar_flow.code_coverage import Point
from polar_flow.mutate import score
from polar_flow.signoff import checklist, plane
from polar_flow.signoff.checklist import Item
from polar_flow.signoff.evidence import Evidence
from polar_flow.testplan import KINDS

CODE_KINDS = tuple(kind for kind in KINDS if kind != "functional")
_LISTED = 6  # Missed points named under one line of source.


@dataclass(frozen=True)
class SourceLine:
    text: str
    state: str  # "", or the style of its worst point.
    hits: int | None  # The fewest of its line and branch points.
    missed: list[str]


def write(
    out: Path, verdict: dict[str, Any], items: Sequence[Item], gathered: Sequence[Evidence]
) -> None:
    templates = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.filters["number"] = "{:,}".format
    templates.globals |= {
        "plane": plane,
        "score": score,
        "export": coverage_export,
        "kinds": KINDS,
        "code_kinds": CODE_KINDS,
    }

    def render(template: str, path: Path, **values: Any) -> None:
        path.write_text(templates.get_template(template).render(values), encoding="utf-8")

    shutil.rmtree(out / "pages", ignore_errors=True)
    (out / "pages").mkdir()
    sections = []
    for found in gathered:
        modules, name = [], found.top.name
        for file, grouped in groupby(found.closure.points, lambda point: point.file):
            points, page = (
                list(grouped),
                re.sub(r"[^\w-]", "-", f"{name}-{file or 'functional'}") + ".html",
            )
            figures = {kind: Figure.of(points, kind) for kind in CODE_KINDS}
            if file:
                lines = _annotated(found.closure, file, points)
                render(
                    "source.html", out / "pages" / page, title=file, figures=figures, lines=lines
                )
                modules.append((file, page, figures))
            else:
                groups = groupby(points, lambda point: point.name.partition(": ")[0])
                render(
                    "bins.html",
                    out / "pages" / page,
                    title=f"{name}: functional coverage",
                    groups=groups,
                )
        sections.append(
            {
                "found": found,
                "modules": modules,
                "planes": [
                    plane.draw(link)
                    for swept in found.sweeps[:1]
                    for link in swept.links
                    if len(link.cycles) > 1
                ],
                "failures": results.by_signature(found.failures),
            }
        )
    render(
        "index.html",
        out / "index.html",
        title="polar-dv sign-off",
        verdict=verdict,
        count=checklist.count(items),
        items=items,
        sections=sections,
        columns=synth.COLUMNS,
    )


def _annotated(closure: Closure, file: str, points: Sequence[Point]) -> list[SourceLine]:
    by_line = defaultdict(list)
    for point in points:
        by_line[point.line].append(point)
    lines = []
    for number, text in enumerate(closure.lines(file), 1):
        here = by_line[number]
        missed = [point for point in here if not point.hits]
        names = [f"{point.kind} {point.name}" + " (waived)" * point.waived for point in missed]
        if len(names) > _LISTED:
            names[_LISTED:] = [f"and {len(names) - _LISTED} more"]
        holes = {point.kind for point in missed if not point.waived}
        state = "hit" if not missed else "waived" if not holes else "partly"
        state = "hole" if holes - {"toggle", "expression"} else state
        hits = min((point.hits for point in here if point.kind in ("line", "branch")), default=None)
        lines.append(SourceLine(text, state if here else "", hits, names))
    return lines
