"""`results.json`, saved failing frames, replay commands and the closing lines of a run."""

import os
import re
import shlex
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from xml.etree import ElementTree

from polar_tb import paths
from polar_tb.catalogue import load_top
from polar_tb.job import Job
from polar_tb.outcome import Failure, Outcome, Tally, write_json

FORMAT = 1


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


def write(
    out: Path, top: str, seed: int, tally: Tally, failures: Sequence[Failure], **more: object
) -> bool:
    """Write `results.json`, and return the verdict."""
    data = contents(top, seed, tally, failures) | more
    write_json(out / "results.json", data)
    return bool(data["passed"])


def contents(top: str, seed: int, tally: Tally, failures: Sequence[Failure]) -> dict[str, object]:
    passed = not failures and tally.frames + tally.block_vectors > 0
    counts = asdict(tally)
    cycles = {"min": counts.pop("min_cycles"), "max": counts.pop("max_cycles")}
    listed = [asdict(failure) | {"signature": failure.signature} for failure in failures]
    for entry in listed:
        del entry["stimulus"]
    head = {"format": FORMAT, "top": top, "passed": passed, "seed": seed}
    return {**head, **counts, "cycles": cycles, "failures": listed}


def write_junit(out: Path, cases: Mapping[str, Sequence[Failure]], skipped: str = "") -> None:
    """Write `results.xml` for a run that pytest has no part in."""
    suites = ElementTree.Element("testsuites")
    counts = {
        "tests": str(len(cases)),
        "failures": str(sum(map(bool, cases.values()))),
        "skipped": str(len(cases) * bool(skipped)),
    }
    suite = ElementTree.SubElement(suites, "testsuite", counts, name="polar-dv")
    for name, failures in cases.items():
        case = ElementTree.SubElement(suite, "testcase", classname="polardv", name=name)
        if failures:
            problem = ElementTree.SubElement(case, "failure", message=str(failures[0]))
            problem.text = "\n".join(grouped(failures))
        if skipped:
            ElementTree.SubElement(case, "skipped", message=skipped)
    ElementTree.ElementTree(suites).write(out / "results.xml", "utf-8", xml_declaration=True)


def by_signature(failures: Iterable[Failure]) -> list[list[Failure]]:
    """Return the failures that look alike, the largest group first."""
    groups: dict[str, list[Failure]] = {}
    for failure in failures:
        groups.setdefault(failure.signature, []).append(failure)
    return sorted(groups.values(), key=len, reverse=True)


def grouped(failures: Iterable[Failure]) -> list[str]:
    """Describe the first failure of each signature."""
    return [_describe(group[0], len(group)) for group in by_signature(failures)]


def _describe(failure: Failure, count: int) -> str:
    others = f" and {count - 1} more like it ({failure.signature})" * (count > 1)
    lines = [f"FAIL {failure.test}{others}", f"  {failure}"]
    if failure.field.startswith("cycles") and failure.node is None:
        lines.append("  The cycle count changed; this frame's nodes and result are right.")
    lines.append(f"  replay: {failure.replay}")
    if failure.trace:
        lines.append(f"  nodes: {failure.trace}")
    if failure.vectors and failure.rerun:
        lines.append(f"  whole test: {failure.rerun}")
    return "\n".join(lines)


def summary(tally: Tally) -> str:
    cycles = f"; {tally.min_cycles} to {tally.max_cycles} cycles a frame"
    return f"compared {tally}{cycles if tally.max_cycles else ''}"


def short(path: str | Path | None) -> str | None:
    """Return `path` relative to the working folder if it lies inside."""
    if path is None:
        return None
    whole = Path(path).absolute()
    return str(whole.relative_to(Path.cwd()) if whole.is_relative_to(Path.cwd()) else whole)
