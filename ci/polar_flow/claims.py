"""`polardv claims`: one page that sets each paper's claims beside what is measured."""

from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

from polar_flow import asked, out_folder
from polar_flow.fer import output
from polar_flow.lab import Laboratory
from polar_flow.workers import Pool, Where
from polar_model.errors import InputError
from polar_tb.claims import Claim

_PREFACE = """\
# The papers' claims

`make claims PAGE=docs/claims.md` writes this page. The last column says what was measured. The RTL
equals the model in every bit and cycle of every test, and [Yosys](signoff.md#synthesis) counts
gates, not silicon. Unless stated, a top has its default parameters, and gains and losses are at a
FER of 1e-3. Points have {errors} errors, so a difference is good to about {spread:.2f} dB
where the rate falls tenfold in half a dB, and to twice that on the flatter curves of short codes.
"""


def main(args: Namespace) -> int:
    out = out_folder.start(Path(args.out or "out/claims"), "claims.md")
    page = Path(args.page or out / "claims.md")
    (page.parent / "images").mkdir(parents=True, exist_ok=True)
    tops = [top for top in asked.tops(args) if top.paper]
    if not tops:
        raise InputError(f"{args.top} names no paper")
    parts = [_PREFACE.format(errors=args.errors, spread=0.6 / args.errors**0.5)]
    with Pool(Where.of(args)) as pool:
        parts += [_section(Laboratory(top, args, pool, out), page) for top in tops]
    page.write_text("\n".join(parts), encoding="utf-8")
    print(f"page: {page}")
    return 0


def _section(lab: Laboratory, page: Path) -> str:
    assert lab.top.paper
    name, paper, claims = lab.top.name, lab.top.paper(), []
    for claim in paper.claims(lab):
        print(f"{name}: {claim.what}: {claim.measured}; the paper: {claim.published}", flush=True)
        claims.append(claim)
    lines = [f"## [{name}]({name}.md)", "", f"{paper.citation}.", "", *_table(claims)]
    lines += [f"Not measured: {paper.unmeasured}", ""] * bool(paper.unmeasured)
    if lab.panels:
        output.plot(page.parent / (picture := f"images/claims-{name}.png"), lab.panels)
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
