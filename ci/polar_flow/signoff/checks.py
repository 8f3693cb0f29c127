"""The checks that only sign-off runs. Each returns plain data, to be stored."""

import re
import shutil
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from polar_flow.flows import lint
from polar_flow.run import Scheduler, fingerprint, replay, result_cache
from polar_flow.signoff import known_answers
from polar_flow.tools import Build, equivalence, harness_of
from polar_model.decoding import stock
from polar_model.reference import stock_check
from polar_model.util.cache import digest
from polar_tb.core.check_config import NODES
from polar_tb.core.no_model import has_model
from polar_tb.core.outcome import Mismatch
from polar_tb.dut import Dut
from polar_tb.seq_lib import Stimulus

UNTRACED_FRAMES = 1000
EQUIVALENCE = "equivalence"  # The one check here that is not quick.


def of(dut: Dut, out: Path, reference: Path | None) -> dict[str, Callable[[], Any] | None]:
    """Return each check by its field of `Evidence`, or None if the top cannot have it."""
    modelled, independent = has_model(dut.model), dut.spec.signoff.reference
    return {
        "known_answers": partial(known_answers.check, *known_answers.files(reference)),
        "reference": partial(independent, dut.model) if modelled and independent else None,
        "lint": partial(lint_findings, dut),
        "oracle": oracle_of(dut) if modelled else None,
        "diagnosis": partial(diagnosis, dut, out / "planted" / dut.name) if modelled else None,
        "untraced": partial(without_trace, dut),
        EQUIVALENCE: partial(equivalence.check, Build.of(dut)),
    }


def result(name: str, reference: Path | None, dut: Dut, out: Path, run: bool) -> Any:
    """Return the stored result, made first if there is none and `run` is set; else None."""
    make, simulator = of(dut, out, reference)[name], fingerprint.simulator(Build.of(dut))
    answers = known_answers.files(reference) if name == "known_answers" else ()

    def key() -> str:
        return digest([fingerprint.design_sources(dut), simulator, *answers])

    path = out / "checks" / f"{dut.name}-{name.removeprefix('known_')}.json"
    return make and result_cache.load_or_make(path, key, make if run else None)


def oracle_of(dut: Dut) -> Callable[[], tuple[int, list[str]]] | None:
    """A stock model brings its own check."""
    is_stock = type(dut.model) is stock.ListDecoder
    return dut.spec.signoff.self_checks or (stock_check.against_oracle if is_stock else None)


def lint_findings(dut: Dut) -> dict[str, list[str]]:
    def holding(pattern: str) -> list[str]:
        texts = {path.name: path.read_text(errors="replace") for path in dut.sources}
        return [name for name, text in texts.items() if re.search(pattern, text)]

    return {
        "warnings": lint.lint(dut) + [f"{name} switches lint off" for name in holding("lint_off")],
        "todo": holding(r"\b(TODO|FIXME)\b"),
        "coverage_off": holding(r"coverage(_block)?[_ ]off"),
    }


def without_trace(dut: Dut) -> dict[str, Any]:
    """The chip has no trace port, so hold that build's results and cycles against the model too."""
    make = Stimulus(dut.model, 1, "without trace")
    frames = [one for _ in range(UNTRACED_FRAMES) for one in make.noisy(make.any_code())]
    with harness_of(dut, trace=False) as harness:
        try:
            return {"frames": sum(1 for _ in harness.passing(frames)), "problems": []}
        except Mismatch as mismatch:
            return {"frames": 0, "problems": [str(mismatch)]}


def diagnosis(dut: Dut, out: Path) -> dict[str, Any] | None:
    """Inject the top's bug into a copy of the RTL, and see what the testbench says."""
    if not (bug := dut.spec.signoff.injected_bug):
        return None
    shutil.rmtree(copy := out.absolute() / dut.name, ignore_errors=True)
    file = dut.spec.copy_rtl(dut.rtl, copy).get(bug.file)
    if not file or file.read_text().count(bug.right) != 1:
        return {"placed": False, "report": f"the place of the injected bug is gone from {bug.file}"}
    file.write_text(file.read_text().replace(bug.right, bug.wrong))
    jobs = [
        replay.job_in(
            out, Dut(dut.name, {}, copy, check=dut.check), "random", 1, options=bug.options
        )
    ]
    _, failures = replay.gather(jobs, Scheduler().simulate(jobs, out), out)
    if not failures:
        return {"placed": False, "report": "the injected bug passed"}
    if (first := failures[0]).field == "run":
        return None  # The simulator died, which says nothing; it is tried again next time.
    traced, model = dut.checks.depth == NODES, dut.model
    places = [first.node, *[first.path] * (model.list_size > 1)] * traced
    whole = None not in (first.frame, first.vectors, *places) and bool(first.replay)
    placed = whole and first.position == (bug.position if traced else None)
    return {"placed": placed, "report": f"{first}; replay: {first.replay}"}
