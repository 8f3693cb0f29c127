"""Runs one check on each top, and writes all results into one file."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from polar_flow.util import out_folder
from polar_tb.core.outcome import write_json
from polar_tb.dut import Dut

FORMAT = 1
_SHOWN = 6  # Problems of one top; the file has all.

Result = dict[str, Any]  # It passes if its list `problems` is empty.
Check = Callable[[Dut], Result]
Summary = Callable[[Result], str]


def judge(duts: Sequence[Dut], report: Path, seed: int, check: Check, summary: Summary) -> bool:
    out_folder.start(report.parent, report.name)
    found = {}
    for dut in duts:
        found[dut.name] = result = check(dut)
        if problems := result["problems"]:
            more = [f"and {len(problems) - _SHOWN} more in {report}"] * (len(problems) > _SHOWN)
            print(f"FAIL {dut.name}", *problems[:_SHOWN], *more, sep="\n  ", flush=True)
        else:
            print(f"PASS {dut.name}: {summary(result)}", flush=True)
    passed = not any(result["problems"] for result in found.values())
    write_json(report, {"format": FORMAT, "passed": passed, "seed": seed, "tops": found})
    return passed
