"""The module that gives an external decoder's ports the names that the testbench knows."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from polar_model.errors import InputError
from polar_tb.core.streams import STREAM_SIGNALS, StreamSignal, port_name

if TYPE_CHECKING:
    from polar_tb.adapters.wiring import Wiring

INSTANCE = "u_decoder"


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

    def name_of(self, ours: StreamSignal) -> str:
        return port_name(getattr(self, ours.stream), ours.signal, ours.io)


def wrapper(
    name: str,
    module: str,
    ports: Ports,
    overrides: Mapping[str, object],
    record: int,
    adapter: Wiring | None = None,
) -> str:
    """`record` is the bits of the trace port. With an adapter, the streams end there."""
    declared = ["input logic clk_i", "input logic rst_ni"]
    for ours in STREAM_SIGNALS:
        direction = "input" if ours.io == "i" else "output"
        bits = f"[{ours.width - 1}:0] " * (ours.width > 1)
        declared.append(f"{direction} logic {bits}{ours.name}")
    wires = [(ports.clock, "clk_i"), (ports.reset, "!" * ports.reset_level + "rst_ni")]
    wires += ports.tied.items()
    streams = ((ports.name_of(ours), ours.name) for ours in STREAM_SIGNALS)
    wires += adapter.connections if adapter else streams
    names = [port for port, _ in wires if port]
    for port in names:
        if not re.fullmatch(r"[A-Za-z_][\w$]*|\\\S+ ", port, re.ASCII):
            raise InputError(f"{port!r} is not a valid port name")
        if names.count(port) > 1:
            raise InputError(f"the port {port} is named twice")

    def listed(items: list[str], trace: str) -> Iterator[str]:
        yield from ["`ifdef POLAR_TRACE", f"  {trace},", "`endif"] * bool(record)
        yield "  " + ",\n  ".join(items)

    values = ", ".join(f".{key}({value})" for key, value in overrides.items())
    trace = f"output logic trace_valid_o, output logic [{record - 1}:0] trace_o"
    lines = [f"module {name}_dv (", *listed(declared, trace), ");"]
    lines += adapter.lines() if adapter else ()
    lines.append(f"{module} {f'#({values}) ' * bool(values)}{INSTANCE} (")
    trace = f".{ports.trace_valid}(trace_valid_o), .{ports.trace}(trace_o)"
    lines += listed([f".{port}({wire})" for port, wire in wires if port], trace)
    return "\n".join([*lines, ");", "endmodule", ""])
