"""The configuration packet: the leaves packet with the program's length, then the program."""

import numpy as np

from polar_model.code import MAX_N, PolarCode
from polar_model.fastssc.operations import MAX_INSTRUCTIONS
from polar_model.protocol import leaves_packet, packets
from polar_model.protocol.packets import WORD_BYTES, Header, Refused, Status
from polar_model.util.arrays import Indices


def pack(code: PolarCode, words: Indices, frame: int = 0, rnti: int = 0) -> bytes:
    program = words.astype("<u2").tobytes()
    leaves = leaves_packet.pack(code, MAX_N, [len(words)], frame, rnti)
    return leaves + program + bytes(-len(program) % WORD_BYTES)


def unpack(packet: bytes) -> tuple[Header, PolarCode, Indices]:
    """Raise `Refused` for a fault that shows before the program runs."""
    n = Header.unpack(packets.to_words(packet[:WORD_BYTES])[0], MAX_N).n
    start = WORD_BYTES * (2 + n // leaves_packet.BLOCK)
    header, [length], code = leaves_packet.unpack(packet[:start], MAX_N, 1)
    if not 1 <= length <= MAX_INSTRUCTIONS:
        raise Refused(Status.BAD_OPTION)
    spare = len(packet) - start - 2 * length
    if not 0 <= spare < WORD_BYTES:
        raise Refused(Status.BAD_COUNT if spare < 0 else Status.TOO_LONG)
    return header, code, np.frombuffer(packet, "<u2", length, start).astype(np.int64)
