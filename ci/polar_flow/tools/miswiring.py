"""Turns Verilator's complaints about an external top's wrapper into ones about its declaration."""

import re
from pathlib import Path

_IN_THE_WRAPPER = re.compile(r"^%(?:Error|Warning)-(PIN\w+|WIDTH\w*): \S+_dv\.sv\S* (.*)", re.M)
_ABSENT = re.compile(r"(Pin|Parameter) not found: '(\w+)'")
_LEFT_OUT = re.compile(r"missing pin: '(\w+)'")
_WIDTH = re.compile(r"port connection '(\w+)' expects (\d+) bits.* generates (\d+)")
_UNDRIVEN = re.compile(r"^%Warning-UNDRIVEN: \S+_dv\.sv\S* .*'(\w+)'", re.M)
_NOT_ITS_TYPE = re.compile(
    r"^%Error: \S+_dv\.sv\S* (Illegal .*)\n(?: +: .*\n)*.*\| +\.(\w+)\(", re.M
)
_NO_MODULE = re.compile(r"^%Error\S*: \S+_dv\.sv\S* .*module[^']*'(\w+)'", re.M)


def problems(log: str, declaration: Path, wrapper: str) -> list[str]:
    """Return each with the line of the declaration that names the port, or else with its start."""
    found = [(name, f"no source has a module {name}") for name in _NO_MODULE.findall(log)[:1]]
    for kind, text in _IN_THE_WRAPPER.findall(log):
        quoted = f"\n  Verilator: {text}"
        if absent := _ABSENT.search(text):
            what = "port" if absent[1] == "Pin" else "parameter"
            found.append((absent[2], f"the module has no {what} {absent[2]}{quoted}"))
        elif left := _LEFT_OUT.search(text):
            advice = 'give it a value in Ports.tied, or "" to leave it open'
            found.append((left[1], f"the port {left[1]} is not connected; {advice}{quoted}"))
        elif width := _WIDTH.search(text):
            port, has, given = width.groups()
            sizes = f"has {has} bits, and is declared with {given}"
            found.append((port, f"the port {port} {sizes}{quoted}"))
        elif not kind.startswith(("PINCONNECTEMPTY", "PINNOCONNECT")):
            found.append(("", text))
    for text, port in _NOT_ITS_TYPE.findall(log):
        advice = "check its size, and the adapter's `unpacked` and `llr_signed`"
        found.append((port, f"the port {port} has another type; {advice}\n  Verilator: {text}"))
    ports = {wire: port for port, wire in re.findall(r"^  \.(\w+)\((core_\w+)\),?$", wrapper, re.M)}
    for port in () if found else filter(None, map(ports.get, _UNDRIVEN.findall(log))):
        found.append((port, f"{port} is declared as an output, and the module does not drive it"))
    lines = declaration.read_text(errors="replace").splitlines()
    return [f"{declaration}, line {_line(lines, name)}: {text}" for name, text in found]


def _line(lines: list[str], name: str) -> int:
    """A port may be named by a pattern such as "s_cfg_{signal}"."""
    for number, line in enumerate(lines, 1):
        for word in re.findall(r"""["']!?([\w{}]+)["']""", line.partition("#")[0]):
            if re.fullmatch(re.sub(r"{\w*}|[{}]", r"\\w+", word), name):
                return number
    return next((n for n, line in enumerate(lines, 1) if "declare(" in line), 1)
