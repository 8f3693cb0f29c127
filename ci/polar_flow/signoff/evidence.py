"""Runs what sign-off needs and is not yet stored, then reads it all back from disk."""

import re
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from polar_flow import (
    closure,
    code_coverage,
    fingerprint,
    lint,
    regress,
    results,
    stored,
    sweep,
    synth,
)
from polar_flow.closure import Closure
from polar_flow.console import say
from polar_flow.runner import job_folder, run_jobs
from polar_flow.sweep_store import LinkStanding, Sweep, standing
from polar_flow.testplan import read_plan
from polar_model.cache import digest
from polar_model.frames import Frame, read_frames
from polar_tb.job import Job
from polar_tb.outcome import Failure, Outcome, Tally
from polar_tb.tops import Top

SEEDS = range(1, 21)
UPLINK_SAMPLE = 10_000  # Classes, for each parameter set but the defaults.


@dataclass(frozen=True)
class Swept:
    chosen: dict[str, str]
    links: list[LinkStanding]

    @property
    def name(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.chosen.items()) or "defaults"


@dataclass(frozen=True)
class Evidence:
    """All that is known of one top. A missing, stale or damaged result is None, or empty."""

    top: Top
    runs: list[tuple[Job, Outcome]]
    closure: Closure
    sweeps: list[Swept]  # The defaults first.
    tally: Tally  # Of runs and sweeps together.
    failures: list[Failure]
    synthesis: Any
    known_answers: Any
    oracle: Any
    lint: Any
    diagnosis: Any


def gather(top: Top, rtl: Path, out: Path, reference: Path | None, run: bool) -> Evidence:
    plan, sources = read_plan(top), fingerprint.design_sources(top, rtl)

    def kept(name: str, make: Callable[[], Any], *more: object) -> Any:
        path, key = out / "checks" / f"{top.name}-{name}.json", digest([sources, *more])
        return stored.load_or_make(path, key, make if run else None)

    # The quick checks come first, so that bad input shows at once.
    known_answers = reference and kept("answers", lambda: _known_answers(reference), reference)
    complaints = kept("lint", lambda: _lint(top, rtl))
    oracle = kept("oracle", top.self_checks)
    diagnosis = kept("diagnosis", lambda: _diagnosis(top, rtl, out / "planted"))
    runs = _regression(top, rtl, out / "regress", run)
    tally, failures = results.gather([job for job, _ in runs], [ran for _, ran in runs], out)
    sweeps = []
    for chosen in {}, *top.parameter_sets:
        planned = Sweep(top.name, chosen, rtl, out, sample=UPLINK_SAMPLE if chosen else None)
        chunks = list(planned.chunks())
        if run:
            sweep.run(planned, chunks)
        more, found = sweep.collect(planned, chunks)
        tally.add(more)
        failures += [failure for failure in found if failure.frame is not None]
        sweeps.append(Swept(dict(chosen), standing(planned)))
    synthesis = synth.figures(top, {}, rtl, out, run)
    measured = closure.measure(plan, runs, rtl)
    return Evidence(
        top,
        runs,
        measured,
        sweeps,
        tally,
        failures,
        synthesis,
        known_answers,
        oracle,
        complaints,
        diagnosis,
    )


def _regression(top: Top, rtl: Path, out: Path, run: bool) -> list[tuple[Job, Outcome]]:
    jobs = regress.plan(top, SEEDS, rtl, out, coverage=True)
    if run and (waiting := [job for job in jobs if not _stored_outcome(job).passed]):
        say(f"running {len(waiting)} of the {len(jobs)} regression runs of {top.name}")
        results.start(out)
        regress.run(waiting, out)
    return [(job, _stored_outcome(job)) for job in jobs]


def _stored_outcome(job: Job) -> Outcome:
    outcome = Outcome.load(job.outcome_file)
    lost_coverage = job.coverage and outcome.passed and not code_coverage.read(Path(job.folder))
    return Outcome() if lost_coverage or outcome.key != fingerprint.job_key(job) else outcome


def _known_answers(reference: Path) -> dict[str, Any]:
    """Encode each case. Its `agree` list names the implementations that gave those bits."""

    def check(frame: Frame) -> tuple[bool, list[str]]:
        coded = frame.config.encode(frame.bits("payload"), frame.rnti)
        agree = frame.record.get("agree")
        names = list(map(str, agree)) if isinstance(agree, list) else []
        return np.array_equal(coded, frame.bits("coded")), names

    cases = read_frames(reference, check)
    others = sorted({name for _, names in cases for name in names})
    return {"cases": len(cases), "equal": sum(equal for equal, _ in cases), "confirmed_by": others}


def _lint(top: Top, rtl: Path) -> dict[str, list[str]]:
    def holding(pattern: str) -> list[str]:
        texts = {path.name: path.read_text(errors="replace") for path in top.sources(rtl)}
        return [name for name, text in texts.items() if re.search(pattern, text)]

    return {
        "warnings": lint.lint(top, rtl) + holding(r"verilator\s+lint_off"),
        "todo": holding(r"\b(TODO|FIXME)\b"),
        "coverage_off": holding(r"coverage(_block)?[_ ]off"),
    }


def _diagnosis(top: Top, rtl: Path, out: Path) -> dict[str, Any]:
    """Plant the top's fault in a copy of the RTL, and see what the testbench says."""
    planted, copy = top.planted, out.absolute() / top.name
    shutil.rmtree(copy, ignore_errors=True)
    for folder in top.folders:
        shutil.copytree(rtl / folder, copy / folder, copy_function=shutil.copyfile)
    text = (copy / planted.file).read_text()
    if text.count(planted.right) != 1:
        return {"placed": False, "report": f"the place of the fault is gone from {planted.file}"}
    (copy / planted.file).write_text(text.replace(planted.right, planted.wrong))
    folder = job_folder(out, top.name, {}, "random", 1)
    jobs = [Job(top.name, {}, "random", 1, folder, str(copy), options=planted.options)]
    _, failures = results.gather(jobs, run_jobs(jobs, out, lambda *_: None), out)
    if not failures:
        return {"placed": False, "report": "the planted fault passed"}
    first = failures[0]
    whole = None not in (first.frame, first.node, first.path, first.vectors)
    return {"placed": whole and first.position == planted.position, "report": str(first)}
