"""What lies between a demodulator and a decoder's ports.

Most decoders are told a mother code and get the N LLRs of one segment, so their host recovers the
rate and joins the segments. A `RateRecovering` decoder does both itself. Stimulus and commands call
these functions, and so serve either kind.
"""

from typing import Protocol, cast

import numpy as np

from polar_model.decoding.decoder import Decoder
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config
from polar_model.nr.scrambling import Scrambling
from polar_model.protocol import packets
from polar_model.util.arrays import Bits, Reals


class RateRecovering(Decoder, Protocol):
    """It takes the link, A and G and the G LLRs of a frame, and gives the A payload bits."""

    config_beat: int  # The bytes of a beat on its configuration port.

    def request(
        self, config: NrConfig, frame: int = 0, rnti: int = 0, scrambling: Scrambling | None = None
    ) -> bytes:
        """Return the configuration packet. With `scrambling`, the decoder descrambles."""

    def tries(self, config: bytes) -> dict[int, packets.Header]:
        """Return, by payload size, the codes that a packet asks for. It may raise `Refused`."""

    def rntis(self, config: bytes) -> tuple[int, ...]:
        """Return those that a legal packet asks for. The result's attempt is one's number."""

    def port_steps(self, config: NrConfig) -> float:
        """Return how many steps of an LLR on the port make one of the decoder's own."""

    def recover(self, config: NrConfig, llrs: Reals) -> Reals:
        """Return the N LLRs of each segment, for descrambled values on the port."""


def recovering(model: Decoder) -> RateRecovering | None:
    return cast(RateRecovering, model) if hasattr(model, "port_steps") else None


def config_beat(model: Decoder) -> int:
    return own.config_beat if (own := recovering(model)) else packets.WORD_BYTES


def configuration(model: Decoder, config: Config, rnti: int = 0, frame: int = 0) -> bytes:
    """Raise `InputError` for a code that the build does not take."""
    if (own := recovering(model)) and isinstance(config, NrConfig):
        return own.request(config, frame, rnti)
    return model.configure(config.code, frame, rnti)


def tries(model: Decoder, config: bytes) -> dict[int, packets.Header]:
    """Return each code that a configuration packet asks for, by the length of its result."""
    if own := recovering(model):
        return own.tries(config)
    header = packets.Header.unpack(packets.to_words(config)[0], model.n_max)
    return {header.k - header.check.crc.length: header}


def port_llrs(model: Decoder, config: Config, llrs: Reals, steps: float = 1) -> Reals:
    """Return a row for each LLR packet of G received LLRs, whose unit is `steps` of the decoder."""
    if not (own := recovering(model)):
        return model.arithmetic.quantise(config.recover(llrs) * steps)
    return _filled(llrs * (steps * own.port_steps(cast(NrConfig, config))))[None]


def recovered(model: Decoder, config: Config, packet: bytes) -> Reals:
    """Return the N LLRs of each segment in an LLR packet that is not scrambled."""
    llrs = np.frombuffer(packet, np.int8).astype(np.float64)
    return own.recover(cast(NrConfig, config), llrs) if (own := recovering(model)) else llrs[None]


def mother_llrs(model: Decoder, config: Config, llrs: Reals) -> Reals:
    """Return an LLR packet that gives N values to the mother code's bits, as far as they are sent.

    A rate-recovering decoder gets the value of a bit with each copy, and in both segments.
    """
    if not (own := recovering(model)):
        return llrs
    nr = cast(NrConfig, config)
    sent = np.resize(llrs[nr.positions], nr.g) * own.port_steps(nr)
    return _filled(sent, least=-128)


def payloads(model: Decoder, config: Config, payload: Bits) -> Bits:
    """Return what each result of a frame holds."""
    return payload[None] if recovering(model) else config.split(payload)


def mother_payload(model: Decoder, config: Config, payload: Bits) -> Bits:
    """Return what the result holds if `mother_llrs` got a word with this payload."""
    return config.join([payload] * config.segments) if recovering(model) else payload


def blank_packets(model: Decoder, config: Config) -> list[tuple[bytes, bytes]]:
    """Return the packets of a frame whose LLRs are 0, to ask a model for its nodes and cycles."""
    rows = port_llrs(model, config, np.zeros(config.g))
    return [(configuration(model, config), packets.pack_llrs(row)) for row in rows]


def _filled(values: Reals, least: int = -127) -> Reals:
    """Round to whole bytes, and fill the last beat with zeros."""
    filled = np.zeros(len(values) + -len(values) % packets.LLRS_A_BEAT)
    filled[: len(values)] = np.rint(np.clip(values, least, 127))
    return filled
