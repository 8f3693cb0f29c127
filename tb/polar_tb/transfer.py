"""One frame as it goes over a decoder's input ports, and its form in a frames file."""

from dataclasses import dataclass

import numpy as np

from polar_model import ports
from polar_model.crc import Bits
from polar_model.decoder import Decoder
from polar_model.errors import InputError
from polar_model.frames import Frame, bit_string, frame_line
from polar_model.nr.config import NrConfig


@dataclass(frozen=True)
class Transfer:
    """A configuration packet and an LLR packet. Each segment of a 5G frame is one transfer."""

    config: bytes
    llrs: bytes
    nr: NrConfig | None = None  # Set when `config` is just what the model makes of this code.
    rnti: int = 0
    must_decode: Bits | None = None  # The payload that has to come out, whatever the model says.
    frame_id: int | None = None  # Set once the id in `config` has to stay.

    def numbered(self, frame_id: int) -> "Transfer":
        config = ports.with_frame_id(self.config, frame_id)
        return Transfer(config, self.llrs, self.nr, self.rnti, self.must_decode, frame_id)

    def __str__(self) -> str:
        return str(self.nr or "a raw configuration")

    def line(self) -> str:
        """Return the line that `from_frame` turns back into this transfer."""
        keys: dict[str, object] = {} if self.nr else {"config": self.config.hex()}
        if self.frame_id is not None:
            keys["frame_id"] = self.frame_id
        if self.must_decode is not None:
            keys["must_decode"] = bit_string(self.must_decode)
        llrs = np.frombuffer(self.llrs, np.int8).tolist()
        return frame_line(self.nr, self.rnti, **keys, quantised=llrs)


def next_frame_id(frame: int) -> int:
    """The step is odd, so every id comes up once."""
    return (frame + 40503) % (1 << 16)


def from_frame(frame: Frame, model: Decoder, scale: float | None = None) -> list[Transfer]:
    """Return the transfers of one line: received LLRs, or one packet of quantised ones."""
    if not frame.has("quantised"):
        nr, rnti = frame.config, frame.rnti
        rows = frame.quantised(model.arithmetic, scale)
        config = model.configure(nr.code, rnti=rnti)
        return [Transfer(config, ports.pack_llrs(row), nr, rnti) for row in rows]
    saved = _saved(frame, model)
    if not frame.has("frame_id"):
        return [saved]
    if not 0 <= frame.whole("frame_id") < 1 << 16:
        raise InputError(f"frame_id must be 0 to 65535, got {frame.whole('frame_id')}")
    return [saved.numbered(frame.whole("frame_id"))]


def _saved(frame: Frame, model: Decoder) -> Transfer:
    llrs = frame.numbers("quantised")
    if (llrs != np.clip(np.rint(llrs), -128, 127)).any():
        raise InputError("quantised must hold whole numbers from -128 to 127")
    must_decode = frame.bits("must_decode") if frame.has("must_decode") else None
    if frame.has("config"):
        if not len(llrs) or len(llrs) % ports.LLRS_A_BEAT:
            raise InputError(f"quantised has {len(llrs)} values, not whole beats of 32")
        return Transfer(_raw_config(frame), ports.pack_llrs(llrs), must_decode=must_decode)
    nr, rnti = frame.config, frame.rnti
    if len(llrs) != nr.n:
        raise InputError(f"quantised has {len(llrs)} values but {nr} has N={nr.n}")
    config = model.configure(nr.code, rnti=rnti)
    return Transfer(config, ports.pack_llrs(llrs), nr, rnti, must_decode)


def _raw_config(frame: Frame) -> bytes:
    text = frame.text("config")
    try:
        config = bytes.fromhex(text)
    except ValueError:
        config = b""
    if not config or len(config) % ports.WORD_BYTES:
        raise InputError("config must be whole beats of 16 hexadecimal digits")
    return config
