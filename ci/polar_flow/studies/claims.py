"""One page that sets each paper's claims beside what is measured."""

from collections.abc import Iterator, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import cast

from polar_flow.flows.fer import output
from polar_flow.run import Cluster, Scheduler
from polar_flow.studies import silicon
from polar_flow.studies.context import StudyContext
from polar_flow.studies.paper import Claim, Paper
from polar_flow.util import out_folder
from polar_model.errors import InputError
from polar_tb.dut import Dut, DutSpec

_PREFACE = """\
# The papers' claims

`make study STUDY=claims PAGE=docs/claims.md` writes this page. The last column says what was
measured. The RTL equals the model in every bit and cycle of every test, and
[Yosys](signoff.md#synthesis) counts gates, not silicon. Unless stated, a top has its default
parameters, and gains and losses are at a FER of 1e-3.
Points have {errors} errors, so a difference is good to about {spread:.2f} dB
where the rate falls tenfold in half a dB, and to twice that on the flatter curves of short codes.
"""


def paper_of(top: DutSpec) -> Paper | None:
    if top.signoff.paper or top.rtl.external:
        return top.signoff.paper() if top.signoff.paper else None
    if not find_spec(studies := f"polar_flow.studies.{top.name}"):  # It is our own design.
        return None
    return cast(Paper, import_module(f"{studies}.claims").PAPER)


def run(duts: Sequence[Dut], page: Path, errors: int, out: Path, cluster: Cluster) -> None:
    out_folder.start(out, "claims.md")
    (page.parent / "images").mkdir(parents=True, exist_ok=True)
    if not (papers := [(dut, paper) for dut in duts if (paper := paper_of(dut.spec))]):
        raise InputError(f"{duts[0].name} names no paper, so there are no claims to compare")
    parts = [_PREFACE.format(errors=errors, spread=0.6 / errors**0.5)]
    with Scheduler(cluster) as pool:
        studies = [(StudyContext(dut, pool, errors, out), paper) for dut, paper in papers]
        parts += filter(None, [silicon.section(studies)])
        parts += [_section(context, paper, page) for context, paper in studies]
    page.write_text("\n".join(parts), encoding="utf-8")
    print(f"page: {page}")


def _section(context: StudyContext, paper: Paper, page: Path) -> str:
    name, claims = context.dut.name, []
    for claim in paper.claims(context):
        print(f"{name}: {claim.what}: {claim.measured}; the paper: {claim.published}", flush=True)
        claims.append(claim)
    lines = [f"## [{name}]({name}.md)", "", f"{paper.citation}.", "", *_table(claims)]
    lines += [f"Not measured: {paper.unmeasured}", ""] * bool(paper.unmeasured)
    if context.panels:
        output.plot(page.parent / (picture := f"images/claims-{name}.png"), context.panels)
        lines += [f"![Error rates of {name}]({picture})", ""]
    return "\n".join(lines)


def _table(claims: Sequence[Claim]) -> Iterator[str]:
    reasons = list(dict.fromkeys(claim.why for claim in claims if claim.why))
    yield "| claim | the paper | measured | on |\n|---|---|---|---|"
    for claim in claims:
        note = f" (note {reasons.index(claim.why) + 1})" if claim.why else ""
        yield f"| {claim.what} | {claim.published} | {claim.measured}{note} | {claim.on} |"
    yield ""
    if reasons:
        yield "".join(f"{number}. {why}\n" for number, why in enumerate(reasons, 1))
