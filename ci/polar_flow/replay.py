"""Names runs, saves failing frames, and gives each failure the commands that repeat it."""

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from polar_tb import paths
from polar_tb.catalogue import load_top
from polar_tb.job import Job
from polar_tb.outcome import Failure, Outcome, Tally


def command(target: str, variables: Mapping[str, object]) -> str:
    """Return a command line in the form that the user called us in: `make` or `polardv`."""
    given = {name: str(value) for name, value in variables.items() if value is not None}
    if "POLARDV_MAKE" in os.environ:
        return shlex.join(["make", target, *(f"{name}={value}" for name, value in given.items())])
    options = (f"--{name.lower().replace('_', '-')}={value}" for name, value in given.items())
    return shlex.join(["polardv", target, *options])


def run_name(top: str, chosen: Mapping[str, str], test: str, seed: int) -> str:
    words = [top, *(f"{name}{value}" for name, value in chosen.items()), test, str(seed)]
    return re.sub(r"[^\w-]", "_", "-".join(words))


def design_variables(
    top: str, chosen: Mapping[str, str], rtl: str | Path | None
) -> dict[str, object]:
    """Return the make variables that name a build."""
    named = short(own.declaration) if (own := load_top(top).own) else top
    return {"TOP": named, **chosen, "RTL": None if rtl == paths.RTL else short(rtl)}


def gather(
    jobs: Sequence[Job], outcomes: Sequence[Outcome], out: Path
) -> tuple[Tally, list[Failure]]:
    """Add up the outcomes, and give each failure the commands that repeat it."""
    tally, failures = Tally(), []
    for job, outcome in zip(jobs, outcomes, strict=True):
        tally.add(outcome.tally)
        failures += [_complete(failure, job, out) for failure in outcome.failures]
    return tally, failures


def _complete(failure: Failure, job: Job, out: Path) -> Failure:
    design = design_variables(job.top_name, job.chosen, job.rtl) | {"SEED": job.seed}
    options = {name.upper(): value for name, value in asdict(job.options).items()}
    test = design | {"TEST": job.test} | options
    failure.test, failure.rerun = job.name, command("sim", test)
    failure.replay = command("sim", test | _with_waves(out))
    save_frame(failure, design, out)
    return failure


def save_frame(failure: Failure, design: dict[str, object], out: Path) -> None:
    """If the failure has a frame, write it under `out` and make it the replay."""
    if failure.stimulus:
        saved = out / "failures" / f"{failure.test}-frame{failure.frame}.jsonl"
        saved.parent.mkdir(exist_ok=True)
        saved.write_text(failure.stimulus + "\n")
        failure.stimulus, failure.vectors = None, short(saved)
        failure.replay = command("sim", design | {"VECTORS": failure.vectors} | _with_waves(out))
        if failure.node is not None:
            place = {"FILE": failure.vectors, "OUT": _with_waves(out)["OUT"]}
            failure.trace = command("trace", design | {"SEED": None} | place)


def _with_waves(out: Path) -> dict[str, object]:
    return {"WAVES": 1, "OUT": short(out if out.name == "replay" else out / "replay")}


def short(path: str | Path | None) -> str | None:
    """Return `path` relative to the working folder if it lies inside."""
    if path is None:
        return None
    whole = Path(path).absolute()
    return str(whole.relative_to(Path.cwd()) if whole.is_relative_to(Path.cwd()) else whole)
