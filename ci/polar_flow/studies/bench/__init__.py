"""`polardv bench`: speed and memory, as ratios within one run. A missed target is no failure."""

import json
from collections.abc import Sequence
from importlib.util import find_spec

from polar_flow.studies.bench import commands, model, ways
from polar_flow.studies.bench.meter import Benchmark
from polar_flow.util import say
from polar_model.errors import InputError

FORMAT = 1
PARTS = {
    "ways": ways.measure,
    "model": model.measure,
    "fer": commands.error_rate,
    "edit": commands.after_an_edit,
    "scale": commands.ten_times,
    "workers": commands.two_workers,
}


def run(bench: Benchmark, parts: Sequence[str], as_json: bool) -> None:
    names = [*parts] or (["ways"] if bench.against else [*PARTS])
    if bench.dut.spec.one_code:
        if parts and names != ["ways"]:
            raise InputError(f"{bench.dut.name} is built for one code, so only PART=ways applies")
        names = ["ways"]
    if not parts and bench.dut.chosen and "model" in names and not find_spec("sionna"):
        say("PART=model is left out: with parameters it needs `pip install sionna-no-rt`")
        names.remove("model")
    figures = []
    for name in names:
        figures += (found := PARTS[name](bench))
        if not as_json:
            print(*found, sep="\n", flush=True)
    if as_json:
        ratios, missed = {f.name: f.value for f in figures}, [f.name for f in figures if not f.met]
        print(json.dumps({"format": FORMAT, "ratios": ratios, "missed": missed}))
