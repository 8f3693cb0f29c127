"""Tells from its name, direction and width what each port of a core is for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

from polar_flow.tools.slang import Module, Port
from polar_model.errors import InputError
from polar_tb.core.streams import PLACEHOLDERS, port_name

# For each role: whether it is an input, whether it has one bit, and names for it, the best first.
_ROLES: dict[str, tuple[bool, bool | None, tuple[str, ...]]] = {
    "clock": (True, True, ("clk|clock|\\bck\\b",)),
    "reset": (True, True, ("rst|reset",)),
    "frozen": (True, False, ("froz|frz|mask|\\binfo",)),
    "llr": (True, False, ("llr", "soft|chan|alpha|\\by\\b", "data|din")),
    "start": (True, True, ("start|\\bgo\\b|begin|trig|kick", "ready|rdy|load")),
    "llr_valid": (True, True, ("valid|vld|\\bwe\\b|\\bwr",)),
    "crc_ok": (False, True, ("crc.*(ok|pass|valid|good|match)",)),
    "done": (False, True, ("done|finish|complete", "\\b(output|out|dec\\w*) (ready|rdy)")),
    "bits_valid": (False, True, ("valid|vld",)),
    "llr_ready": (False, True, ("\\b(llr|in|input|data) (ready|rdy)",)),
    "ready": (False, True, ("ready|rdy|idle", "busy")),
    "bits": (False, None, ("bit|decoded|payload|hat|msg|message|info", "data|dout|\\bu\\b|out")),
}
_SIGNALS = "tvalid", "tready", "tdata", "tlast"
_ACTIVE_LOW = re.compile(r"(rst|reset) ?(n|ni|b|l)\b|\bn ?(rst|reset)")


@dataclass(frozen=True)
class Stream:
    pattern: str
    ports: Mapping[str, Port]  # By signal.

    @property
    def data(self) -> Port:
        return self.ports["tdata"]

    @property
    def absent(self) -> list[str]:
        """The ports that the pattern gives, and the core does not have."""
        io = {one: "i" if self.data.is_input != (one == "tready") else "o" for one in _SIGNALS}
        return [port_name(self.pattern, one, io[one]) for one in _SIGNALS if one not in self.ports]


class FreePorts:
    """The ports that have no role yet. Each is handed out once."""

    def __init__(self, module: Module, pins: Mapping[str, str], tied: Mapping[str, str]) -> None:
        self.module, self.ports = module, {port.name: port for port in module.ports}
        for role in sorted(pins.keys() - _ROLES.keys()):
            raise InputError(f"--pins: there is no role {role}; choose from {', '.join(_ROLES)}")
        self.named = {role: self._pop(name, _ROLES[role][0]) for role, name in pins.items()}
        for name in tied:
            self._pop(name, is_input=True)

    def take(self, role: str) -> Port | None:
        if role in self.named:
            return self.named.pop(role)
        if len(found := self.candidates(role)) > 1:
            names = " or ".join(port.name for port in found)
            raise self.error(found[0], f"`{role}` may be {names}; choose with --pins {role}=PORT")
        return self.ports.pop(found[0].name) if found else None

    def need(self, role: str) -> Port:
        if not (port := self.take(role)):
            left = ", ".join(self.ports) or "none"
            advice = f"name it with --pins {role}=PORT. The ports with no role are: {left}"
            raise self.error(self.module, f"no port looks like `{role}`; {advice}")
        return port

    def candidates(self, role: str) -> list[Port]:
        is_input, one_bit, patterns = _ROLES[role]
        ports = [one for one in self.ports.values() if one.is_input == is_input]
        ports = [one for one in ports if one_bit in (None, one.width == 1)]
        for pattern in patterns:
            if found := [one for one in ports if re.search(pattern, words(one.name))]:
                return found
        return []

    def streams(self) -> list[Stream]:
        """Return the groups of ports whose names differ only as those of AXI4-Stream do."""
        groups: dict[str, dict[str, Port]] = {}
        for port, signal in product(self.ports.values(), _SIGNALS):
            if pattern := _pattern(port, signal):
                groups.setdefault(pattern, {})[signal] = port
        whole = (one for one in groups.items() if {"tvalid", "tdata"} <= one[1].keys())
        return [Stream(*one) for one in whole]

    def take_stream(self, stream: Stream) -> str:
        for port in stream.ports.values():
            del self.ports[port.name]
        return stream.pattern

    def rest(self) -> dict[str, str]:
        """Return what the other ports are tied to. An input is never given a value unasked."""
        for role, port in self.named.items():
            raise self.error(port, f"--pins: a core with this interface has no `{role}`")
        tied = {}
        for port in self.ports.values():
            if port.is_input and not re.search("tkeep|tstrb", port.name.lower()):
                advice = f"give it a role with --pins, or a value with --tie {port.name}=VALUE"
                raise self.error(port, f"the input {port.name} has no known role; {advice}")
            tied[port.name] = "'1" * port.is_input
        return tied

    def error(self, at: Port | Module, text: str) -> InputError:
        return InputError(f"{at.place}: {text}")

    def _pop(self, name: str, is_input: bool) -> Port:
        if name not in self.ports or self.ports[name].is_input != is_input:
            kind = "input" if is_input else "output"
            known = ", ".join(n for n, port in self.ports.items() if port.is_input == is_input)
            raise self.error(
                self.module, f"there is no unassigned {kind} {name}; choose from {known}"
            )
        return self.ports.pop(name)


def words(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", name).lower()


def reset_level(reset: Port, module: Module) -> int:
    falling = re.search(rf"negedge\s+{re.escape(reset.name)}\b", module.text)
    return int(not (falling or _ACTIVE_LOW.search(words(reset.name))))


def _pattern(port: Port, signal: str) -> str:
    for placeholder, spelling in PLACEHOLDERS.items():
        pattern, found = re.subn(rf"(?<![^_]){spelling(signal)}(?![^_])", placeholder, port.name)
        if found == 1:
            io = "i" if port.is_input else "o"
            return re.sub(rf"^{io}(?=_)|(?<=_){io}$", "{io}", pattern)
    return ""
