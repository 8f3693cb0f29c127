"""The sign-off report: the checklist and all of the evidence, around the pages of coverage."""

from pathlib import Path
from typing import Any

from polar_flow.coverage.pages import Site
from polar_flow.flows import synth
from polar_flow.flows.mutate import score
from polar_flow.run import results
from polar_flow.signoff import ag_heatmap, checklist
from polar_flow.signoff.checklist import Item
from polar_flow.signoff.evidence import Evidence


def write(out: Path, verdict: dict[str, Any], items: list[Item], gathered: list[Evidence]) -> None:
    names = {"ag_heatmap": ag_heatmap, "score": score, "columns": synth.COLUMNS}
    site, sections = Site(out, "index.html", __package__, **names), []
    for found in gathered:
        links = [link for swept in found.sweeps[:1] for link in swept.links]
        drawn = [ag_heatmap.draw(link) for link in links if len(link.cycles) > 1]
        written, failed = site.write_coverage(found.closure), results.by_signature(found.failures)
        sections.append({"found": found, "written": written, "heatmaps": drawn, "failures": failed})
    totals = {"verdict": verdict, "count": checklist.count(items), "items": items}
    site.write_home("index.html", "polar-dv sign-off", sections=sections, **totals)
