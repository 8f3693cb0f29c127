"""The signals of a top's three AXI4-Stream ports."""

from dataclasses import dataclass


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
