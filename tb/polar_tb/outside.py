"""Declares a decoder that lies outside polar-dv. docs/own-decoder.md describes it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, is_dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from polar_model.errors import InputError
from polar_tb.streams import STREAM_SIGNALS
from polar_tb.tops import Design, OwnSources, Parameter, Settings, Top, later

if TYPE_CHECKING:
    from polar_model.decoder import Decoder

_INSTANCE = "u_decoder"


@dataclass(frozen=True)
class Ports:
    """The names of a decoder's ports. `{signal}` is such as tvalid, and `{io}` is i or o."""

    clock: str = "clk_i"
    reset: str = "rst_ni"
    reset_level: int = 0  # At which it resets.
    cfg: str = "cfg_{signal}_{io}"
    llr: str = "llr_{signal}_{io}"
    res: str = "res_{signal}_{io}"
    trace_valid: str = "trace_valid_o"
    trace: str = "trace_o"
    tied: Mapping[str, str] = field(default_factory=dict)  # Any others: a value, or "" if open.


def declare(
    name: str,
    *,
    sources: Sequence[str],
    model: Callable[[Settings], Decoder],
    module: str = "",
    ports: Ports = Ports(),
    rtl: str = ".",
    common: bool = False,
    parameters: Sequence[Parameter] = (),
    overrides: Callable[[Settings], Mapping[str, object]] = lambda _: {},
    defines: Callable[[Settings], Mapping[str, int]] = lambda _: {},
    signals: Sequence[str] = (),
    depends: Sequence[str] = (),
    **more: Any,
) -> Top:
    """Return a top that has the common tests and coverage. `more` sets other fields of `Top`."""
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
        raise InputError(f"a top's name has only letters, digits and underscores, got {name!r}")

    def design(settings: Settings) -> Design:
        from polar_model.decoder import has_trace

        if not is_dataclass(decoder := model(settings)):
            raise InputError(f"the model of {name} must be a dataclass, as a FrameDecoder is")
        record = 8 * decoder.trace_type.itemsize * has_trace(decoder)
        text = "\n".join(_wrapper(name, module or name, ports, overrides(settings), record))
        files = {f"{name}/{name}_dv.sv": text + "\n"}
        label = " ".join(f"{key}={value}" for key, value in settings.items())
        return Design(f"{name}_dv", {}, defines(settings), files, label, traced=bool(record))

    fields: dict[str, Any] = {
        "scenarios": later("polar_tb.outside_scenarios", "SCENARIOS"),
        "coverage": later("polar_tb.coverage", "COMMON"),
        "signals": lambda _: {name: [f"{_INSTANCE}.{signal}" for signal in signals]},
    }
    own = OwnSources(Path(), Path(rtl), _listed(sources), _listed(depends))
    return Top(name, ("common",) * common, (*parameters,), design, model, own=own, **fields | more)


def _listed(patterns: Sequence[str]) -> tuple[str, ...]:
    return (patterns,) if isinstance(patterns, str) else (*patterns,)


def _wrapper(
    name: str, module: str, ports: Ports, overrides: Mapping[str, object], record: int
) -> Iterator[str]:
    """The module that gives the decoder's ports the names that the testbench knows."""
    reset = "!" * ports.reset_level + "rst_ni"
    declared = ["input logic clk_i", "input logic rst_ni"]
    joined = [f".{ports.clock}(clk_i)", f".{ports.reset}({reset})"]
    joined += [f".{port}({value})" for port, value in ports.tied.items()]
    for ours in STREAM_SIGNALS:
        direction = "input" if ours.io == "i" else "output"
        bits = f"[{ours.width - 1}:0] " * (ours.width > 1)
        declared.append(f"{direction} logic {bits}{ours.name}")
        theirs = getattr(ports, ours.stream).format(signal=ours.signal, io=ours.io)
        joined.append(f".{theirs}({ours.name})")

    def listed(items: list[str], trace: str) -> Iterator[str]:
        yield from ["`ifdef POLAR_TRACE", f"  {trace},", "`endif"] * bool(record)
        yield "  " + ",\n  ".join(items)

    values = ", ".join(f".{key}({value})" for key, value in overrides.items())
    yield f"module {name}_dv ("
    yield from listed(
        declared, f"output logic trace_valid_o, output logic [{record - 1}:0] trace_o"
    )
    yield f");\n{module} {f'#({values}) ' * bool(values)}{_INSTANCE} ("
    yield from listed(joined, f".{ports.trace_valid}(trace_valid_o), .{ports.trace}(trace_o)")
    yield ");\nendmodule"
