"""Names runs, saves failing frames, and gives each failure the commands that repeat it."""

import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from polar_flow.run import reproduce, results
from polar_flow.tools import Build
from polar_tb.core.outcome import CheckCounts, Failure, Mismatch, Outcome
from polar_tb.dut import Dut, Job
from polar_tb.dut.job import VERILATOR, parent_design


def command(target: str, variables: Mapping[str, object]) -> str:
    """Return a command line in the form that the user called us in: `make` or `polardv`."""
    given = {name: str(value) for name, value in variables.items() if value is not None}
    if "POLARDV_MAKE" in os.environ:
        words = (f"{name}={value}".replace("$", "$$") for name, value in given.items())
        return shlex.join(["make", target, *words])
    options = (f"--{name.lower().replace('_', '-')}={value}" for name, value in given.items())
    return shlex.join(["polardv", target, *options])


def as_typed(words: Sequence[str]) -> str:
    """Return the command line whose arguments are `words`."""
    if "POLARDV_MAKE" in os.environ:  # Then each is `--NAME=value`.
        return command(words[0], dict(word[2:].partition("=")[::2] for word in words[1:]))
    return shlex.join(["polardv", *words])


def run_name(dut: Dut, test: str, seed: int) -> str:
    words = [
        dut.name,
        *(f"{name}{value}" for name, value in dut.placeless.items()),
        test,
        str(seed),
    ]
    return re.sub(r"[^\w-]", "_", "-".join(words), flags=re.ASCII)


def job_in(out: Path, dut: Dut, test: str, seed: int, **more: Any) -> Job:
    if parent := parent_design(dut, test):
        dut = replace(dut, chosen={name: str(value) for name, value in parent.parameters.items()})
    name = run_name(dut, f"chip-{test}" if more.get("chip") else test, seed)
    return Job(dut, test, seed, str(out.absolute() / "jobs" / name), **more)


def design_variables(dut: Dut) -> dict[str, object]:
    """Return the make variables that name a build."""
    named = short(files.declaration) if (files := dut.spec.rtl.external) else dut.name
    checking = {"CHECK": dut.check, "TIMING": dut.timing, "SLACK": dut.slack}
    checking = {name: value for name, value in checking.items() if name not in dut.chosen}
    return {"TOP": named, **dut.chosen, "RTL": short(dut.rtl_copy), **checking}


def gather(
    jobs: Sequence[Job], outcomes: Sequence[Outcome], out: Path
) -> tuple[CheckCounts, list[Failure]]:
    """Add up the outcomes, and give each failure the commands that repeat it."""
    tally, failures = CheckCounts(), []
    for job, outcome in zip(jobs, outcomes, strict=True):
        tally.add(outcome.tally)
        outcome.failures = [*{str(one): one for one in outcome.failures}.values()]  # Each once.
        failures += [_complete(failure, job, out) for failure in outcome.failures]
    results.link_consequences([*zip(jobs, outcomes, strict=True)])
    return tally, failures


def _complete(failure: Failure, job: Job, out: Path) -> Failure:
    design = design_variables(job.dut) | {"SEED": job.seed, "EXTEND": short(job.dut.extension)}
    design["CHIP"] = 1 if job.chip else None
    design["SIM"] = None if job.simulator == VERILATOR else job.simulator
    options = {name.upper(): value for name, value in asdict(job.options).items()}
    test = design | {"TEST": job.test} | options
    failure.test, failure.rerun = job.name, command("sim", test)
    failure.replay = command(
        "sim", test | _with_waves(out) | ({"WAVES": None} if job.is_soak else {})
    )
    save_frame(failure, design, out)
    return failure


@contextmanager
def saving(dut: Dut, flow: str, seed: int, out: Path, **build_flags: bool) -> Iterator[None]:
    """Give a `Mismatch` of the batch harness its saved frame and its replay, and pass it on."""
    try:
        yield
    except Mismatch as mismatch:
        mismatch.failure.test = run_name(dut, flow, seed)
        reproduce.narrow(mismatch.failure, dut, Build.of(dut, **build_flags).ensure())
        save_frame(mismatch.failure, design_variables(dut), out)
        raise


def save_frame(failure: Failure, design: dict[str, object], out: Path) -> None:
    """Write the failure's frames under `out`, and make them the replay unless they pass alone."""
    if not (lines := failure.stimulus):
        return
    saved = out / "failures" / f"{failure.test}-frame{failure.frame or 0}.jsonl"
    saved.parent.mkdir(parents=True, exist_ok=True)
    saved.write_text(lines + "\n")
    failure.stimulus, failure.vectors = None, short(saved)
    if failure.repeats is False:
        return
    failure.replay = command("sim", design | {"VECTORS": failure.vectors} | _with_waves(out))
    if failure.node is not None and not design.get("CHIP") and "\n" not in lines:
        place = {"SIM": None, "FILE": failure.vectors, "OUT": _with_waves(out)["OUT"]}
        failure.trace = command("trace", design | {"SEED": None, "EXTEND": None} | place)


def _with_waves(out: Path) -> dict[str, object]:
    return {"WAVES": 1, "OUT": short(out if out.name == "replay" else out / "replay")}


def short(path: str | Path | None) -> str | None:
    """Return `path` relative to the working folder if it lies inside."""
    if path is None:
        return None
    whole = Path(path).absolute()
    return str(whole.relative_to(Path.cwd()) if whole.is_relative_to(Path.cwd()) else whole)
