"""Makes a result packet of the bits that an adapter has collected."""

from dataclasses import dataclass

import numpy as np

from polar_model.code import INFO, MAX_N, PolarCode, transform
from polar_model.nr.codes import Codes
from polar_model.protocol import leaves_packet, packets
from polar_tb.adapters.pins import Adapter, AxiStream
from polar_tb.core.outcome import Failure, Mismatch

_HEADER = packets.Layout(beats=16, changed=1, crowded=1, unused=13, crc_ok=1)
_ALWAYS_LACKING = "frame", "status", "path", "passing", "path_metric", "attempt", "overflow"


def lacking(adapter: Adapter) -> tuple[str, ...]:
    """The testbench checks the CRC itself for a core that gives its bits."""
    return _ALWAYS_LACKING + ("crc_ok",) * (adapter.output == "payload" and not adapter.crc_ok)


def bit_count(output: str, code: PolarCode, n: int) -> int:
    return {"info": code.k, "payload": code.payload_bits}.get(output, n)


@dataclass(frozen=True)
class Reader:
    adapter: Adapter
    codes: Codes
    bits_a_beat: int

    def __call__(self, config: bytes, collected: bytes) -> bytes:
        """Raise `Mismatch` if the core broke its protocol."""
        header, _, code = leaves_packet.unpack(config, MAX_N, 1)
        output, n = self.adapter.output, self.codes.length(code)
        fields, count = _HEADER.unpack(packets.to_words(collected)[0]), bit_count(output, code, n)
        if fields["changed"]:
            raise Mismatch(Failure("output.stall", "a beat that holds", "one that changes"))
        if fields["crowded"]:
            raise Mismatch(Failure("output", "one answer to a frame", "another"))
        serial = isinstance(self.adapter, AxiStream) or self.adapter.has("bits_valid")
        if serial and fields["beats"] != (beats := -(-count // self.bits_a_beat)):
            raise Mismatch(Failure("output.beats", beats, fields["beats"]))
        data = np.frombuffer(collected[packets.WORD_BYTES :], np.uint8)
        bits = np.unpackbits(data, bitorder="little")[:count]
        if output == "codeword":
            bits = transform(bits[_bit_reversal(n)] if self.adapter.bit_reversed else bits)
        if output in ("leaves", "codeword"):
            for leaf in np.flatnonzero(bits * (code.roles[:n] != INFO)):
                raise Mismatch(Failure("output.frozen", "0 in each frozen leaf", f"1 in {leaf}"))
            bits = bits[code.roles[:n] == INFO]
        holds = True
        if output != "payload":
            bits, holds = code.check.detach(bits, header.rnti)  # type: ignore[assignment]
        crc_ok = fields["crc_ok"] if self.adapter.crc_ok and code.check.crc.length else int(holds)
        if output != "payload" and crc_ok != holds:
            raise Mismatch(Failure("output.crc_ok", f"{int(holds)}, as its own bits say", crc_ok))
        return packets.pack_result(bits, frame=header.frame, crc_ok=crc_ok)


def _bit_reversal(n: int) -> list[int]:
    return [int(f"{index:0{n.bit_length() - 1}b}"[::-1], 2) for index in range(n)]
