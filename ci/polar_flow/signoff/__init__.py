"""`polardv signoff`: gather the evidence, judge the checklist, and write the report."""

import shutil
from argparse import Namespace
from dataclasses import asdict
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from platform import python_version
from typing import Any

from polar_flow import (
    asked,
    coverage_export,
    fingerprint,
    out_folder,
    toolchain,
)
from polar_flow.console import say
from polar_flow.signoff import checklist, evidence, report
from polar_flow.workers import Where
from polar_model.cache import digest
from polar_model.errors import InputError
from polar_tb.outcome import write_json

FORMAT = 1
_SETTLED_EARLY = 2, 4, 5, 7, 8, 9, 13, 18, 20  # Lines in which no later run can mend a failure.


def main(args: Namespace) -> int:
    out, rtl = Path(args.out or out_folder.SIGNOFF), asked.rtl(args)
    out_folder.start(out, "signoff.json", "index.html")
    out_folder.held.enter_context(out_folder.locked(out, "mutate.json"))  # They share their jobs.
    tops = asked.tops(args)
    reference = Path(args.reference) if args.reference else None
    sources, revision = (
        [fingerprint.design_sources(top, rtl) for top in tops],
        _revision(tops[0].sources(rtl)[-1].parent),
    )
    where = None if args.report_only else Where.of(args)
    if where and not reference:
        say("REFERENCE names no known answers, so item 4 will not be run and sign-off will fail")
    for top in tops if where else ():
        _warn_early(evidence.gather(top, rtl, out, reference, where, long_steps=False))
    gathered = [evidence.gather(top, rtl, out, reference, where) for top in tops]
    if sources != [fingerprint.design_sources(top, rtl) for top in tops]:
        raise InputError("the sources changed while sign-off ran; run it again")
    items = [item for found in gathered for item in checklist.judge(found)]
    verdict = {
        "format": FORMAT,
        **revision,
        "passed": checklist.passes(items),
        "date": datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC"),
        "tools": _tools(),
        "cores": toolchain.cores(),
        "tops": {
            found.top.name: {"rtl": digest(found.top.sources(rtl)), "seconds": found.seconds}
            for found in gathered
        },
        "items": [asdict(item) | {"passed": item.passed} for item in items],
    }
    for found in gathered:
        coverage_export.write(found.closure, out / "coverage" / found.top.name)
    report.write(out, verdict, items, gathered)
    write_json(out / "signoff.json", verdict)

    for item in items:
        print(item)
    print(f"{'PASS' if verdict['passed'] else 'FAIL'} sign-off: {checklist.count(items)}")
    print(f"report: {out / 'index.html'}")
    return 0 if verdict["passed"] else 1


def _warn_early(found: evidence.Evidence) -> None:
    """Mending one of these makes results stale, so say it before hours go into the long steps."""
    for item in checklist.judge(found):
        if item.line in _SETTLED_EARLY and item.status == checklist.FAIL:
            say(str(item))


def _revision(rtl: Path) -> dict[str, Any]:
    """Return the commit of the repository that tracks `rtl`, and whether its files differ."""

    def git(*arguments: str) -> str | None:
        status, output = toolchain.run(["git", *arguments], None, rtl)
        return None if status else output.strip()

    if not shutil.which("git") or not git("ls-files"):
        return {"commit": None, "modified": None}
    return {"commit": git("rev-parse", "HEAD"), "modified": bool(git("status", "--porcelain"))}


def _tools() -> dict[str, str]:
    packages = {"polar-dv": version("polar-dv"), **fingerprint.libraries()}
    verilator = toolchain.find(toolchain.VERILATOR).version
    return {"Verilator": verilator, "Python": python_version(), **packages}
