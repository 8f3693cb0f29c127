"""`polardv cost`: what other parameters than the defaults cost in error rate, cycles and area."""

from argparse import Namespace
from collections.abc import Callable, Iterator
from pathlib import Path

from polar_flow import asked, out_folder, yosys
from polar_flow.console import say
from polar_flow.fer import output
from polar_flow.lab import Laboratory, area_of
from polar_flow.workers import Pool, Where
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.plain import Config
from polar_tb.catalogue import load_top
from polar_tb.lab import chosen_code
from polar_tb.outcome import write_json
from polar_tb.stimulus import Stimulus

FORMAT = 1
_DEFAULT_CODE = NrConfig("dl", 140, 432)
_STREAM, _MARGIN_DB = 200, 1.0  # Frames, and how far above the code's threshold they are.

_Figures = Iterator[tuple[str, float]]


def _error_rate(lab: Laboratory, config: Config, label: str) -> _Figures:
    yield f"Eb/N0 at FER {lab.args.fer:g}, dB", round(lab.reaches(label, config, lab.args.fer), 3)


def _cycles(lab: Laboratory, config: Config, label: str) -> _Figures:
    with lab.harness() as harness:
        make = Stimulus(harness.model, 1, "cost")
        [alone] = harness.passing(make.clean(config)[:1])
        frames = [make.noisy(config, _MARGIN_DB)[0] for _ in range(_STREAM)]
        entries = harness.passing(frames, batch=_STREAM)
        ends = sorted(entry.result.last for entry in entries if entry.result)
    yield "cycles of a frame alone", alone.cycles
    yield "cycles a frame in a stream", round((ends[-1] - ends[0]) / (_STREAM - 1), 1)


def _area(lab: Laboratory, config: Config, label: str) -> _Figures:
    say(f"synthesising {lab.build()}")
    figures = yosys.synthesise(lab.build())[0]
    yield "transistors, with memories", area_of(figures)
    yield "flip-flops and memory bits", figures["flip_flops"] + figures["memory_bits"]
    yield "longest path, gates", figures["longest_path"]


_PARTS: dict[str, Callable[[Laboratory, Config, str], _Figures]] = {
    "fer": _error_rate,
    "cycles": _cycles,
    "area": _area,
}


def main(args: Namespace) -> int:
    top, parts = load_top(args.top), asked.parts(args, _PARTS)
    top.settings(args.parameters)
    code = {name: value for name, value in args.parameters.items() if name in top.code_parameters}
    label = " ".join(f"{n}={value}" for n, value in args.parameters.items() if n not in code)
    if not label:
        choices = ", ".join(p.name for p in top.parameters if p.name not in top.code_parameters)
        raise InputError(f"cost needs a parameter to change; {top.name} has {choices or 'none'}")
    out = out_folder.start(Path(args.out or f"out/cost-{top.name}"), "cost.json", "cost.png")

    with Pool(Where.of(args)) as pool:
        labs = {
            name: Laboratory(top, Namespace(**vars(args) | {"parameters": chosen}), pool, out)
            for name, chosen in (("defaults", code), (label, args.parameters))
        }
        config = labs[label].model().config if top.one_code else _code(args)
        for lab in labs.values():
            lab.model().configure(config.code)  # Refuses a code that the build does not take.
        width, rows = max(len(label) + 2, 12), {}
        print(f"{f'{top.name}, {config}':32}{'defaults':>12}{label:>{width}}{'change':>10}")
        for part in parts:
            both = (dict(_PARTS[part](lab, config, name)) for name, lab in labs.items())
            for (what, old), new in zip(next(both).items(), next(both).values(), strict=True):
                change = f"{new - old:+.2f} dB" if part == "fer" else f"{new / old - 1:+.1%}"
                print(f"{what:32}{old:12,}{new:{width},}{change:>10}", flush=True)
                rows[what] = {"defaults": old, "changed": new}

    curves = {
        name: c for lab in labs.values() for p in lab.panels.values() for name, c in p.items()
    }
    if curves:
        output.plot(out / "cost.png", {str(config): curves})
    head = {"format": FORMAT, "top": top.name, "code": str(config), "changed": label}
    write_json(out / "cost.json", head | {"figures": rows})
    return 0


def _code(args: Namespace) -> Config:
    named = any(vars(args)[name] for name in ("link", "a", "g", "n", "k", "crc", "frozen"))
    return chosen_code(args) if named else _DEFAULT_CODE
