"""The checks that only sign-off runs. Each returns plain data, to be stored."""

import re
import shutil
from pathlib import Path
from typing import Any

import numpy as np

from polar_flow import lint, replay
from polar_flow.build import Build
from polar_flow.runner import job_folder, run_jobs
from polar_model.decoder import has_trace
from polar_model.errors import InputError
from polar_model.frames import Frame, read_frames
from polar_tb.job import Job
from polar_tb.native.harness import Harness
from polar_tb.outcome import Mismatch
from polar_tb.stimulus import Stimulus
from polar_tb.tops import Top

UNTRACED_FRAMES = 1000


def known_answers(reference: Path) -> dict[str, Any]:
    """Encode each case. It is confirmed if its `agree` list names two encoders."""

    def check(frame: Frame) -> tuple[bool, bool]:
        coded = frame.config.encode(frame.bits("payload"), frame.rnti)
        names = frame.record["agree"] if frame.has("agree") else []
        if not isinstance(names, list) or not all(isinstance(name, str) and name for name in names):
            raise InputError("agree must be a list of the names of encoders")
        return np.array_equal(coded, frame.bits("coded")), len(set(names)) > 1

    equal, confirmed = zip(*read_frames(reference, check), strict=True)
    return {
        "file": reference.name,
        "cases": len(equal),
        "equal": sum(equal),
        "confirmed": sum(confirmed),
    }


def lint_findings(top: Top, rtl: Path) -> dict[str, list[str]]:
    def holding(pattern: str) -> list[str]:
        texts = {path.name: path.read_text(errors="replace") for path in top.sources(rtl)}
        return [name for name, text in texts.items() if re.search(pattern, text)]

    return {
        "warnings": lint.lint(top, rtl)
        + [f"{name} switches lint off" for name in holding("lint_off")],
        "todo": holding(r"\b(TODO|FIXME)\b"),
        "coverage_off": holding(r"coverage(_block)?[_ ]off"),
    }


def without_trace(top: Top, rtl: Path) -> dict[str, Any]:
    """The chip has no trace port, so hold that build's results and cycles against the model too."""
    settings = top.settings({})
    model = top.model(settings)
    make = Stimulus(model, 1, "without trace")
    transfers = [one for _ in range(UNTRACED_FRAMES) for one in make.noisy(make.any_code())]
    program = Build(top, top.design(settings), rtl, trace=False).ensure() / "native"
    with Harness(program, model, traced=False) as harness:
        try:
            return {"frames": sum(1 for _ in harness.passing(transfers)), "problems": []}
        except Mismatch as mismatch:
            return {"frames": 0, "problems": [str(mismatch)]}


def diagnosis(top: Top, rtl: Path, out: Path) -> dict[str, Any] | None:
    """Plant the top's fault in a copy of the RTL, and see what the testbench says."""
    if not (planted := top.planted):
        return None
    shutil.rmtree(copy := out.absolute() / top.name, ignore_errors=True)
    file = top.copy_rtl(rtl, copy).get(planted.file)
    if not file or file.read_text().count(planted.right) != 1:
        return {"placed": False, "report": f"the place of the fault is gone from {planted.file}"}
    file.write_text(file.read_text().replace(planted.right, planted.wrong))
    folder = job_folder(out, top.name, {}, "random", 1)
    jobs = [Job(top.name, {}, "random", 1, folder, str(copy), options=planted.options)]
    _, failures = replay.gather(jobs, run_jobs(jobs, out, lambda *_: None), out)
    if not failures:
        return {"placed": False, "report": "the planted fault passed"}
    if (first := failures[0]).field == "run":
        return None  # The simulator died, which says nothing; it is tried again next time.
    traced = has_trace(model := top.model(top.settings({})))
    places = [first.node, *[first.path] * (model.list_size > 1)] * traced
    whole = None not in (first.frame, first.vectors, *places) and bool(first.replay)
    return {
        "placed": whole and first.position == (planted.position if traced else None),
        "report": f"{first}; replay: {first.replay}",
    }
