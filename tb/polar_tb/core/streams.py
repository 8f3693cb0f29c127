"""The signals of a top's three AXI4-Stream ports."""

from collections.abc import Callable
from dataclasses import dataclass

# How a pattern of port names spells a signal such as tvalid.
PLACEHOLDERS: dict[str, Callable[[str], str]] = {
    "{signal}": str,
    "{SIGNAL}": str.upper,
    "{bare}": lambda signal: signal[1:],
}


def is_pattern(name: str) -> bool:
    return any(placeholder in name for placeholder in PLACEHOLDERS)


def port_name(pattern: str, signal: str, io: str) -> str:
    for placeholder, spelling in PLACEHOLDERS.items():
        pattern = pattern.replace(placeholder, spelling(signal))
    return pattern.replace("{io}", io)


@dataclass(frozen=True)
class StreamSignal:
    stream: str
    signal: str
    width: int

    @property
    def io(self) -> str:
        return "i" if (self.stream == "res") == (self.signal == "tready") else "o"

    @property
    def name(self) -> str:
        return f"{self.stream}_{self.signal}_{self.io}"


STREAM_SIGNALS = [
    StreamSignal(stream, signal, width if signal == "tdata" else 1)
    for stream, width in (("cfg", 64), ("llr", 256), ("res", 64))
    for signal in ("tvalid", "tready", "tlast", "tdata")
]
