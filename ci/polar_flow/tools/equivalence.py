"""Shows that the chip's build has the same logic as the build that is simulated."""

import json
import re
from pathlib import Path
from typing import Any

from polar_flow.tools import yosys
from polar_flow.tools.build import Build
from polar_flow.util import temporary_folder
from polar_model.errors import InputError

SECONDS = 300  # For ABC.

_READ = """
read_slang --no-synthesis-define --ignore-assertions --unroll-limit 100000 {design}
delete -output w:trace_o w:trace_valid_o
memory_collect; opt_expr -keepdc; opt_clean; opt_merge -keepdc; opt_clean -purge
write_json {name}.json
write_rtlil {name}.il
"""
_GATES = """
read_rtlil {name}.il
memory_map; async2sync; techmap; dfflegalize -cell $_DFF_P_ 01
setundef -undriven -zero -init; aigmap
write_aiger -symbols {name}.aig
"""
_SIMULATED = "-DPOLAR_TRACE -DVERILATOR -Dverilator -Dverilator3 --no-default-translate-off-format"
_BUILDS = {"simulated": _SIMULATED, "chip": "-DSYNTHESIS"}

Netlist = dict[str, Any]


def check(build: Build) -> dict[str, Any]:
    """Compare what reaches an output. `same` is None if ABC does not finish, or Yosys refuses."""
    try:
        return _compared(build) | {"ran": True}
    except yosys.Rejected as error:
        return {"same": None, "ran": False, "text": f"Yosys refuses one of the builds: {error}"}


def _compared(build: Build) -> dict[str, Any]:
    with temporary_folder() as scratch:
        build.copy_sources(scratch)
        netlists = []
        for name, define in _BUILDS.items():
            design = f"{define} {yosys.design_arguments(build, scratch)}"
            yosys.run(_READ.format(design=design, name=name), scratch)
            netlists += json.loads((scratch / f"{name}.json").read_text())["modules"].values()
        if not (place := first_difference(*netlists)):
            return {"same": True, "text": f"all {len(netlists[1]['cells']):,} cells are the same"}
        same = _by_abc(scratch)
    verdict = {True: "ABC proves them equal", False: "ABC tells them apart", None: "not finished"}
    return {"same": same, "text": f"the builds differ in structure at {place}; {verdict[same]}"}


def first_difference(one: Netlist, other: Netlist) -> str:
    """Walk back from the outputs of both in step, and return where they are first not alike."""
    drivers, seen = [_drivers(one), _drivers(other)], set()
    outputs = [name for name, port in one["ports"].items() if port["direction"] == "output"]
    due = [(one["ports"][n]["bits"], other["ports"][n]["bits"], n) for n in outputs]
    while due:
        ours, theirs, place = due.pop()
        for a, b in zip(ours, theirs, strict=True):
            (name, pin), (twin, twin_pin) = drivers[0].get(a, ("", a)), drivers[1].get(b, ("", b))
            if pin != twin_pin:
                return _source(one["cells"][name]) or place if name else place
            if name and (name, twin) not in seen:
                seen.add((name, twin))
                cell, mate = one["cells"][name], other["cells"][twin]
                if _kind(cell) != _kind(mate):
                    return _source(cell) or place
                inputs = (port for port, way in cell["port_directions"].items() if way == "input")
                wires, mates = cell["connections"], mate["connections"]
                due += ((wires[port], mates[port], _source(cell) or place) for port in inputs)
    return ""


def _drivers(netlist: Netlist) -> dict[Any, tuple[str, Any]]:
    """Return for each bit its cell, or none for an input, and its place there."""
    found: dict[Any, tuple[str, Any]] = {}
    for name, port in netlist["ports"].items():
        if port["direction"] == "input":
            found |= {bit: ("", ("input", name, n)) for n, bit in enumerate(port["bits"])}
    for name, cell in netlist["cells"].items():
        for port in (port for port, way in cell["port_directions"].items() if way == "output"):
            found |= {bit: (name, (port, n)) for n, bit in enumerate(cell["connections"][port])}
    return found


def _kind(cell: Netlist) -> object:
    return cell["type"], cell["parameters"] | {"MEMID": None}


def _source(cell: Netlist) -> str:
    return str(re.sub(r"\.\d+-.*", "", cell["attributes"].get("src", "")))


def _by_abc(scratch: Path) -> bool | None:
    """Compare the two as gates, from registers that all hold 0."""
    for name in _BUILDS:
        yosys.run(_GATES.format(name=name), scratch)
    try:
        log = yosys.abc(f"dsec -T {SECONDS} simulated.aig chip.aig", scratch, 2 * SECONDS)
    except TimeoutError:
        return None
    if "Networks are" not in log:
        raise InputError(f"ABC gave no verdict on the two builds: {log.strip()[-200:]}")
    return True if "are equivalent" in log else False if "NOT EQUIVALENT" in log else None
