"""One frame as it goes over a decoder's input ports, and its form in a frames file."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from polar_model.decoding import host
from polar_model.decoding.decoder import Decoder
from polar_model.errors import InputError
from polar_model.formats.frames import FrameRecord, bit_string, frame_line
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig
from polar_model.protocol import packets
from polar_model.util.arrays import Bits

_PAYLOADS = "must_decode", "must_flag"
_RESULT_FIELDS = packets.RESULT.fields
_NEEDS_RECEIVED = "this decoder does its own rate recovery, so it needs the G LLRs of a 5G frame"


@dataclass(frozen=True)
class Truth:
    """What the stimulus knows of a noisy frame. Only the checks that have no model need it."""

    payload: Bits
    # Whether the reference decoder loses it, and whether it does so if the noise is a gap louder.
    reference: tuple[bool, bool] | None = None


@dataclass(frozen=True)
class Frame:
    """A configuration packet and an LLR packet.

    Each segment of a 5G frame is one frame, unless the decoder recovers the rate itself.
    """

    config: bytes
    llrs: bytes
    nr: NrConfig | None = None  # Set when `config` is just what the model makes of this code.
    rnti: int = 0
    must_decode: Bits | None = None  # The payload that has to come out, whatever the model says.
    frame_id: int | None = None  # Set once the id in `config` has to stay.
    must_flag: Bits | None = None  # The payload of a noiseless word whose CRC is corrupted.
    truth: Truth | None = field(default=None, compare=False)
    whole: bool = False  # It has the G LLRs of `nr`, and its configuration may say more than that.
    must_show: tuple[tuple[str, int], ...] = ()  # Fields of the result's header, and their values.

    def numbered(self, frame_id: int) -> "Frame":
        config = packets.with_frame_id(self.config, frame_id)
        known = self.must_decode, frame_id, self.must_flag, self.truth, self.whole, self.must_show
        return Frame(config, self.llrs, self.nr, self.rnti, *known)

    def __str__(self) -> str:
        return str(self.nr or "a raw configuration")

    def line(self) -> str:
        """Return the line that `frames_of_line` turns back into this frame."""
        keys: dict[str, object] = (
            {} if self.nr and not self.whole else {"config": self.config.hex()}
        )
        if self.frame_id is not None:
            keys["frame_id"] = self.frame_id
        for name in _PAYLOADS:
            if (bits := getattr(self, name)) is not None:
                keys[name] = bit_string(bits)
        if self.must_show:
            keys["must_show"] = dict(self.must_show)
        llrs = np.frombuffer(self.llrs, np.int8).tolist()
        return frame_line(self.nr, self.rnti, **keys, quantised=llrs)


def next_frame_id(frame: int) -> int:
    """The step is odd, so every id comes up once."""
    return (frame + 40503) % (1 << 16)


def frames_of_line(
    line: FrameRecord, model: Decoder, scale: float | None = None, plain: PlainConfig | None = None
) -> list[Frame]:
    """Return the frames of one line: received LLRs, or one packet of quantised ones.

    Received LLRs are of the code `plain` if there is one, and else of the line's own.
    """
    if not line.has("quantised"):
        code, nr = (plain, None) if plain else (line.config, line.config)
        rnti = code.decoder_rnti(line.rnti)
        if host.recovering(model):
            return [_whole(line, model, scale, code)]
        rows = line.quantised(model.arithmetic, scale, code)
        config = model.configure(code.code, rnti=rnti)
        return [Frame(config, packets.pack_llrs(row), nr, rnti) for row in rows]
    saved = _saved(line, model)
    if not line.has("frame_id"):
        return [saved]
    if not 0 <= line.whole("frame_id") < 1 << 16:
        raise InputError(f"frame_id must be 0 to 65535, got {line.whole('frame_id')}")
    return [saved.numbered(line.whole("frame_id"))]


def _whole(line: FrameRecord, model: Decoder, scale: float | None, code: Config) -> Frame:
    """The decoder gets the LLRs as they were received, and descrambles them itself."""
    own, rnti = host.recovering(model), code.decoder_rnti(line.rnti)
    if not (own and isinstance(code, NrConfig)) or line.llr_key == "recovered":
        raise InputError(_NEEDS_RECEIVED)
    config = own.request(code, 0, rnti, line.scrambling if line.llr_key == "llr" else None)
    [llrs] = host.port_llrs(model, code, line.scaled(model.arithmetic, scale))
    return Frame(config, packets.pack_llrs(llrs), code, rnti, whole=True)


def _saved(line: FrameRecord, model: Decoder) -> Frame:
    llrs = line.numbers("quantised")
    if (llrs != np.clip(np.rint(llrs), -128, 127)).any():
        raise InputError("quantised must hold whole numbers from -128 to 127")
    known: dict[str, Any] = {name: line.bits(name) for name in _PAYLOADS if line.has(name)}
    known["must_show"] = _shown(line) if line.has("must_show") else ()
    if line.has("config"):
        if not len(llrs) or len(llrs) % packets.LLRS_A_BEAT:
            raise InputError(f"quantised has {len(llrs)} values, not whole beats of 32")
        if host.recovering(model) and line.has("link"):
            known |= {"nr": line.config, "rnti": line.rnti, "whole": True}
        return Frame(_raw_config(line, host.config_beat(model)), packets.pack_llrs(llrs), **known)
    if host.recovering(model):
        raise InputError(_NEEDS_RECEIVED)
    nr = line.config
    rnti = nr.decoder_rnti(line.rnti)
    if len(llrs) != nr.n:
        raise InputError(f"quantised has {len(llrs)} values but {nr} has N={nr.n}")
    config = model.configure(nr.code, rnti=rnti)
    return Frame(config, packets.pack_llrs(llrs), nr, rnti, **known)


def _shown(line: FrameRecord) -> tuple[tuple[str, int], ...]:
    if not isinstance(shown := line.record["must_show"], dict) or shown.keys() - _RESULT_FIELDS:
        raise InputError(f"must_show must give numbers to some of {', '.join(_RESULT_FIELDS)}")
    return tuple((name, FrameRecord(shown).whole(name)) for name in shown)


def _raw_config(line: FrameRecord, beat: int) -> bytes:
    text = line.text("config")
    try:
        config = bytes.fromhex(text)
    except ValueError:
        config = b""
    if not config or len(config) % beat:
        raise InputError(f"config must be whole beats of {2 * beat} hexadecimal digits")
    return config
