"""`polardv claims`: one page that sets each paper's claims beside what is measured."""

from argparse import Namespace
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from polar_flow import results, storage, yosys
from polar_flow.build import Build
from polar_flow.console import say
from polar_flow.fer import levels, output
from polar_flow.fer.trial import Counter, Trial
from polar_flow.workers import Pool, Where
from polar_model.error_rate import Point
from polar_model.errors import InputError
from polar_model.plain import Config
from polar_tb.claims import Claim
from polar_tb.native.harness import Harness
from polar_tb.outcome import Mismatch
from polar_tb.tops import Design, Top, load_top, top_names

_TRANSISTORS_A_BIT = 6
_PREFACE = """\
# The papers' claims

`make claims PAGE=docs/claims.md` writes this page. The last column says what was measured. The RTL
equals the model in every bit and cycle of every test, and [Yosys](signoff.md#synthesis) counts
gates, not silicon. Unless stated, a top has its default parameters, and gains and losses are at a
FER of 1e-3. Points have {errors} errors, so a difference is good to about {spread:.2f} dB.
"""


def main(args: Namespace) -> int:
    results.start(out := Path(args.out or "out/claims"))
    page = Path(args.page or out / "claims.md")
    (page.parent / "images").mkdir(parents=True, exist_ok=True)
    tops = [top for top in map(load_top, [args.top] if args.top else top_names()) if top.paper]
    if not tops:
        raise InputError(f"{args.top} names no paper")
    parts = [_PREFACE.format(errors=args.errors, spread=0.6 / args.errors**0.5)]
    with Pool(Where.of(args)) as pool:
        try:
            parts += [_section(_Instruments(top, pool, out, args.errors), page) for top in tops]
        except Mismatch as mismatch:
            say(f"FAIL: the RTL differs from the model: {mismatch}")
            return 1
        except yosys.Rejected as problem:
            say(f"FAIL synthesis:\n{problem}")
            return 1
    page.write_text("\n".join(parts), encoding="utf-8")
    print(f"page: {page}")
    return 0


class _Instruments:
    def __init__(self, top: Top, pool: Executor, out: Path, errors: int) -> None:
        self.top, self.pool, self._counter, self._errors = top, pool, Counter(pool, out), errors
        self.panels = defaultdict[str, dict[str, list[Point]]](dict)

    def model(self, **chosen: object) -> Any:
        return self.top.model(self.top.settings(_texts(chosen)))

    def harness(self, **chosen: object) -> Harness:
        return Harness(_build(self.top, chosen).ensure() / "native", self.model(**chosen))

    def reaches(
        self,
        label: str,
        config: Config,
        fer: float = 1e-3,
        floating: bool = False,
        **chosen: object,
    ) -> float:
        trial = Trial(self.top.name, config, _texts(chosen), "floating" if floating else "fixed")
        down_to = tuple(level for level in levels.LEVELS if level >= fer)
        points, crossings = levels.descend(self._counter, trial, self._errors, down_to)
        self.panels[f"{config.a} bits in {config.g}"][label] = points
        return crossings[-1].snr_db

    def area(self, top: str = "", **chosen: object) -> int:
        whole = yosys.synthesise(_build(load_top(top) if top else self.top, chosen))[0]
        return int(whole["transistors"] + _TRANSISTORS_A_BIT * whole["memory_bits"])

    def block(self, design: Design) -> dict[str, Any]:
        return yosys.synthesise(Build(self.top, design))[0]

    def bits(self, **chosen: object) -> dict[str, int]:
        return storage.bits_by_block(_build(self.top, chosen))


def _section(lab: _Instruments, page: Path) -> str:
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


def _build(top: Top, chosen: Mapping[str, object]) -> Build:
    return Build(top, top.design(top.settings(_texts(chosen))))


def _texts(chosen: Mapping[str, object]) -> dict[str, str]:
    return {name: str(value) for name, value in chosen.items()}
