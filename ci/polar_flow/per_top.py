"""A command that runs one check on each top, and writes the results to `OUT/<command>.json`."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import Any

from polar_flow import asked, out_folder
from polar_tb.outcome import write_json
from polar_tb.tops import Top

FORMAT = 1
_SHOWN = 6  # Problems of one top; the file has all.

Result = dict[str, Any]  # It passes if its list `problems` is empty.


def judge(
    args: Namespace, check: Callable[[Top, Path, Path], Result], summary: Callable[[Result], str]
) -> int:
    """`check` takes a top, the RTL folder and OUT. Return the exit status."""
    out, rtl = Path(args.out or out_folder.SIGNOFF), asked.rtl(args)
    out_folder.start(out, name := f"{args.command}.json")
    found = {}
    for top in asked.tops(args):
        found[top.name] = result = check(top, rtl, out)
        if problems := result["problems"]:
            more = [f"and {len(problems) - _SHOWN} more in {out / name}"] * (len(problems) > _SHOWN)
            print(f"FAIL {top.name}", *problems[:_SHOWN], *more, sep="\n  ", flush=True)
        else:
            print(f"PASS {top.name}: {summary(result)}", flush=True)
    passed = not any(result["problems"] for result in found.values())
    write_json(out / name, {"format": FORMAT, "passed": passed, "seed": args.seed, "tops": found})
    return 0 if passed else 1
