"""`results.json`, saved failing frames, replay commands and the closing lines of a run."""

import os
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from pathlib import Path

from polar_model.errors import InputError
from polar_tb.job import Job
from polar_tb.outcome import Failure, Tally, write_json

FORMAT = 1


def start(out: Path) -> None:
    """Make `out`, and remove an earlier verdict so that it cannot be taken for this run's."""
    try:
        out.mkdir(parents=True, exist_ok=True)
        for name in ("results.json", "results.xml"):
            (out / name).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write to OUT={out}: {error.strerror}") from None


def command(target: str, variables: Mapping[str, object]) -> str:
    """Return a command line in the form that the user called us in: `make` or `polardv`."""
    given = {name: str(value) for name, value in variables.items() if value is not None}
    if "POLARDV_MAKE" in os.environ:
        return shlex.join(["make", target, *(f"{name}={value}" for name, value in given.items())])
    options = (f"--{name.lower().replace('_', '-')}={value}" for name, value in given.items())
    return shlex.join(["polardv", target, *options])


def complete(failure: Failure, job: Job, out: Path) -> Failure:
    """Save the failure's frame under `out`, and add the commands that repeat it."""
    design = {"TOP": job.top_name, **job.chosen, "RTL": _short(job.rtl)}
    options = {name.upper(): value for name, value in asdict(job.options).items()}
    test = design | {"TEST": job.test, "SEED": job.seed} | options
    elsewhere = {"WAVES": 1, "OUT": _short(out if out.name == "replay" else out / "replay")}
    failure.test, failure.rerun = job.name, command("sim", test)
    failure.replay = command("sim", test | elsewhere)
    if failure.stimulus:
        saved = out / "failures" / f"{job.name}-frame{failure.frame}.jsonl"
        saved.parent.mkdir(exist_ok=True)
        saved.write_text(failure.stimulus + "\n")
        failure.stimulus, failure.vectors = None, _short(saved)
        frame = {"VECTORS": failure.vectors, "SEED": job.seed}
        failure.replay = command("sim", design | frame | elsewhere)
    return failure


def write(
    out: Path, top: str, seed: int, tally: Tally, failures: Sequence[Failure], **more: object
) -> bool:
    """Write `results.json`, and return the verdict."""
    passed = not failures and tally.frames + tally.block_vectors > 0
    counts = asdict(tally)
    cycles = {"min": counts.pop("min_cycles"), "max": counts.pop("max_cycles")}
    listed = [{k: v for k, v in asdict(f).items() if k != "stimulus"} for f in failures]
    head = {"format": FORMAT, "top": top, "passed": passed, "seed": seed}
    write_json(out / "results.json", head | counts | {"cycles": cycles, "failures": listed} | more)
    return passed


def describe(failure: Failure) -> str:
    lines = [f"FAIL {failure.test}", f"  {failure}"]
    if failure.field.startswith("cycles"):
        lines.append("  The cycle count changed; this frame's nodes and result are right.")
    lines.append(f"  replay: {failure.replay}")
    if failure.vectors and failure.rerun:
        lines.append(f"  whole test: {failure.rerun}")
    return "\n".join(lines)


def summary(tally: Tally) -> str:
    cycles = f"; {tally.min_cycles} to {tally.max_cycles} cycles a frame"
    return f"compared {tally}{cycles if tally.max_cycles else ''}"


def _short(path: str | Path | None) -> str | None:
    """Return `path` relative to the working folder if it lies inside."""
    if path is None:
        return None
    whole = Path(path).absolute()
    return str(whole.relative_to(Path.cwd()) if whole.is_relative_to(Path.cwd()) else whole)
