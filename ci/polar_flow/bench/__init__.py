"""`polardv bench`: speed and memory, as ratios within one run. A missed target is no failure."""

import importlib.util
import json
from argparse import Namespace

from polar_flow import asked
from polar_flow.bench import commands, model, ways
from polar_flow.console import say
from polar_model.errors import InputError
from polar_tb.catalogue import load_top

FORMAT = 1
PARTS = {
    "ways": ways.measure,
    "model": model.measure,
    "edit": commands.after_an_edit,
    "scale": commands.ten_times,
    "workers": commands.two_workers,
}


def main(args: Namespace) -> int:
    names = ["ways"] if args.against and not args.part else asked.parts(args, PARTS)
    (top := load_top(args.top)).settings(args.parameters)
    if top.one_code:
        if args.part and names != ["ways"]:
            raise InputError(f"{args.top} is built for one code, and has only PART=ways")
        names = ["ways"]
    if not args.part and "model" in names and not importlib.util.find_spec("sionna"):
        say("PART=model is left out: it needs Sionna, from `pip install sionna-no-rt`")
        names.remove("model")
    figures = []
    for name in names:
        figures += (found := PARTS[name](args))
        if not args.json:
            print(*found, sep="\n", flush=True)
    if args.json:
        ratios, missed = {f.name: f.value for f in figures}, [f.name for f in figures if not f.met]
        print(json.dumps({"format": FORMAT, "ratios": ratios, "missed": missed}))
    return 0
