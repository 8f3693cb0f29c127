"""The checks that only sign-off runs. Each returns plain data, to be stored."""

import re
import shutil
from pathlib import Path
from typing import Any

import numpy as np

from polar_flow import (
    lint,
    results,
)
from polar_flow.runner import job_folder, run_jobs
from polar_model.frames import Frame, read_frames
from polar_tb.job import Job
from polar_tb.tops import Top


def known_answers(reference: Path) -> dict[str, Any]:
    """Encode each case. Its `agree` list names further implementations that gave the same bits."""

    def check(frame: Frame) -> tuple[bool, bool]:
        coded = frame.config.encode(frame.bits("payload"), frame.rnti)
        return np.array_equal(coded, frame.bits("coded")), bool(frame.record.get("agree"))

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


def diagnosis(top: Top, rtl: Path, out: Path) -> dict[str, Any] | None:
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
    if (first := failures[0]).field == "run":
        return None  # The simulator died, which says nothing; it is tried again next time.
    whole = None not in (first.frame, first.node, first.path, first.vectors)
    return {"placed": whole and first.position == planted.position, "report": str(first)}
