"""slang, which holds the RTL to the SystemVerilog standard. Yosys reads the RTL with it too."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from polar_flow.tools import toolchain
from polar_model.errors import InputError

_OPTIONS = "--single-unit", "--timescale=1ns/1ps"
_REJECTED = 3
# pyslang comes with no program, and its driver prints to the process's own streams.
_MAIN = f"""
from pyslang.driver import Driver
slang = Driver()
slang.addStandardArgs()
passed = slang.parseCommandLine("slang -f slang.f") and slang.processOptions()
passed = passed and slang.parseAllSources() and slang.runFullCompilation(True)
raise SystemExit(0 if passed else {_REJECTED})
"""


@dataclass(frozen=True)
class Port:
    name: str
    place: str  # Its file and line.
    is_input: bool
    width: int
    element: int  # The width of what its first index selects.
    ascending: bool  # Its lowest index is on the left.
    unpacked: bool
    signed: bool  # Its elements are.


@dataclass(frozen=True)
class Module:
    name: str
    place: str
    text: str
    ports: Sequence[Port]
    parameters: Mapping[str, int | None]  # None for one that is no whole number.
    included: Sequence[Path]  # By any source.
    missing: Sequence[str]  # Modules that it instantiates, and no source has.


def command_file(words: Iterable[str]) -> str:
    """Return the text for `-f` that gives slang these words. A Yosys script cannot quote them."""
    return "".join(re.sub(r"\W", r"\\\g<0>", word) + "\n" for word in words)


def errors(arguments: Iterable[str], folder: Path) -> str:
    """Return slang's report on a design in `folder` if that has an error, and else nothing."""
    (folder / "slang.f").write_text(command_file([*_OPTIONS, *arguments]))
    status, log = toolchain.run([sys.executable, "-P", "-c", _MAIN], None, folder)
    if status not in (0, _REJECTED):
        raise InputError(f"slang ended with status {status}: {log.strip()[-200:]}")
    return log if status else ""


def module(arguments: Iterable[str], name: str | None, parameters: Mapping[str, str]) -> Module:
    """Read the top module. An error in a body is left to the simulator, which may take it."""
    import pyslang

    slang: Any = pyslang.driver.Driver()
    slang.addStandardArgs()
    words = [*_OPTIONS, *arguments, *(f"-G{key}={value}" for key, value in parameters.items())]
    line = " ".join(["slang", *command_file(words + [f"--top={name}"] * bool(name)).splitlines()])
    if not (slang.parseCommandLine(line) and slang.processOptions() and slang.parseAllSources()):
        raise InputError("slang cannot read the sources")
    design, sources = slang.createCompilation(), slang.sourceManager

    def place(location: Any) -> str:
        location = sources.getFullyOriginalLoc(location)
        return f"{sources.getFileName(location)}, line {sources.getLineNumber(location)}"

    def described(problem: Any) -> str:
        text = str(slang.diagEngine.formatMessage(problem))
        return (
            f"{place(problem.location)}: {text}" if sources.getFileName(problem.location) else text
        )

    for problem in (one for one in design.getParseDiagnostics() if one.isError()):
        raise InputError(described(problem))
    if len(tops := [*design.getRoot().topInstances]) != 1:
        known = ", ".join(one.name for one in design.getDefinitions()) or "none"
        why = f"{name} is no module that can be a top" if name else "the top module is not clear"
        raise InputError(f"{why}; give --module. The sources have: {known}")
    body, problems = tops[0].body, [one for one in design.getAllDiagnostics() if one.isError()]
    own = {one.name: getattr(one, "value", None) for one in body.parameters if not one.isLocalParam}
    for key in sorted(parameters.keys() - own.keys()):
        raise InputError(f"{body.name} has no parameter {key}, only: {', '.join(own) or 'none'}")
    for problem in (one for one in problems if one.code == pyslang.Diags.InvalidParamOverrideOpt):
        raise InputError(f"--set: {slang.diagEngine.formatMessage(problem)}")
    ports = []
    for port in body.portList:
        kind = getattr(getattr(port, "type", None), "canonicalType", None)
        if kind is not None and kind.isError and problems:
            raise InputError(described(problems[0]))
        if kind is None or not kind.bitstreamWidth or port.direction.name not in ("In", "Out"):
            advice = "put the module in a wrapper that has only plain inputs and outputs"
            raise InputError(
                f"{place(port.location)}: {port.name} is not a plain input or output; {advice}"
            )
        ports.append(_port(port, kind, place(port.location)))
    buffers = (one.buffer.id for tree in slang.syntaxTrees for one in tree.getIncludeDirectives())
    missing = (one.args[0] for one in problems if one.code == pyslang.Diags.UnknownModule)
    return Module(
        body.name,
        place(body.location),
        str(body.syntax),
        ports,
        {key: _whole(value) for key, value in own.items()},
        [*dict.fromkeys(Path(sources.getFullPath(one)) for one in buffers if one)],
        [*dict.fromkeys(missing)],
    )


def _port(port: Any, kind: Any, place: str) -> Port:
    is_input, element = port.direction.name == "In", getattr(kind, "elementType", None)
    ascending = element is not None and kind.range.left < kind.range.right
    widths = kind.bitstreamWidth, 1 if element is None else element.bitstreamWidth
    signed = element is not None and element.isSigned
    return Port(port.name, place, is_input, *widths, ascending, kind.isUnpackedArray, signed)


def _whole(constant: Any) -> int | None:
    from pyslang import LiteralBase, SVInt

    value = getattr(constant, "value", None)
    if not isinstance(value, SVInt) or value.hasUnknown:
        return None
    return int(value.toString(LiteralBase.Hex, False), 16)
