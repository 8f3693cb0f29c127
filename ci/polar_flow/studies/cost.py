"""What other parameters than the defaults cost in error rate, cycles and area."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from polar_flow.flows.code_choice import CodeChoice
from polar_flow.flows.fer import output
from polar_flow.studies.context import StudyContext, area_of
from polar_flow.tools import Build, yosys
from polar_flow.util import out_folder, say
from polar_model.decoding import host
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config
from polar_tb.core.outcome import write_json
from polar_tb.dut.parameter import as_words
from polar_tb.seq_lib import Stimulus

FORMAT = 1
_DEFAULT_CODE = NrConfig("dl", 140, 432)
_STREAM, _MARGIN_DB = 200, 1.0  # Frames, and how far above the code's threshold they are.

_Figures = Iterator[tuple[str, float]]


def _error_rate(context: StudyContext, config: Config, label: str, fer: float) -> _Figures:
    yield f"Eb/N0 at FER {fer:g}, dB", round(context.reaches(label, config, fer), 3)


def _cycles(context: StudyContext, config: Config, *_: object) -> _Figures:
    with context.harness() as harness:
        make = Stimulus(harness.model, 1, "cost")
        [alone] = harness.passing(make.clean(config)[:1])
        frames = [make.noisy(config, _MARGIN_DB)[0] for _ in range(_STREAM)]
        entries = harness.passing(frames, batch=_STREAM)
        ends = sorted(entry.result.last for entry in entries if entry.result)
    yield "cycles of a frame alone", alone.cycles
    yield "cycles a frame in a stream", round((ends[-1] - ends[0]) / (_STREAM - 1), 1)


def _area(context: StudyContext, *_: object) -> _Figures:
    say(f"synthesising {(build := Build.of(context.dut))}")
    figures = yosys.synthesise(build)[0]
    yield "transistors, with memories", area_of(figures)
    yield "flip-flops and memory bits", figures["flip_flops"] + figures["memory_bits"]
    yield "longest path, gates", figures["longest_path"]


PARTS: dict[str, Callable[[StudyContext, Config, str, float], _Figures]] = {
    "fer": _error_rate,
    "cycles": _cycles,
    "area": _area,
}


def run(context: StudyContext, choice: CodeChoice, parts: list[str], fer: float, out: Path) -> None:
    top, chosen = context.dut.spec, context.dut.chosen
    code = {name: value for name, value in chosen.items() if name in top.rtl.code_parameters}
    label = as_words({name: value for name, value in chosen.items() if name not in code})
    if not label:
        free = (p.name for p in top.rtl.parameters if p.name not in top.rtl.code_parameters)
        choices = ", ".join(free) or "none"
        raise InputError(f"cost needs a parameter to change; {top.name} has {choices}")
    out_folder.start(out, "cost.json", "cost.png")
    defaults = StudyContext(replace(context.dut, chosen=code), context.pool, context.errors, out)
    contexts = {"defaults": defaults, label: context}
    if top.one_code:
        config = context.model().config
    else:
        config = _DEFAULT_CODE if choice == CodeChoice() else choice.config()
    for one in contexts.values():
        host.configuration(one.model(), config)  # Refuses a code that the build does not take.
    width, rows = max(len(label) + 2, 12), {}
    print(f"{f'{top.name}, {config}':32}{'defaults':>12}{label:>{width}}{'change':>10}")
    for part in parts:
        both = (dict(PARTS[part](context, config, name, fer)) for name, context in contexts.items())
        for (what, old), new in zip(next(both).items(), next(both).values(), strict=True):
            change = f"{new - old:+.2f} dB" if part == "fer" else f"{new / old - 1:+.1%}"
            print(f"{what:32}{old:12,}{new:{width},}{change:>10}", flush=True)
            rows[what] = {"defaults": old, "changed": new}

    panels = (panel for one in contexts.values() for panel in one.panels.values())
    if curves := {name: curve for panel in panels for name, curve in panel.items()}:
        output.plot(out / "cost.png", {str(config): curves})
    head = {"format": FORMAT, "top": top.name, "code": str(config), "changed": label}
    write_json(out / "cost.json", head | {"figures": rows})
