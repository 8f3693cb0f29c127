"""The configuration packet that gives a code by its leaves, for decoders that cut their own nodes.

It is the header, some option beats, then one beat for each 32 leaves: the low bit of each leaf's
role in bits 31:0, and the high bit in bits 63:32.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from polar_model.code import MIN_N, PolarCode
from polar_model.errors import InputError
from polar_model.protocol.packets import WORD_BYTES, Header, Refused, Status, from_words, to_words

BLOCK = 32  # Leaves in a beat.


def check_length(code: PolarCode, n_max: int) -> None:
    if not MIN_N <= code.n <= n_max:
        raise InputError(f"the code has N={code.n}; this build takes {MIN_N} to {n_max}")


def pack(code: PolarCode, n_max: int, options: Sequence[int], frame: int, rnti: int) -> bytes:
    check_length(code, n_max)
    header = Header(frame, code.n, code.k, code.check, rnti)
    return from_words([header.pack(), *options]) + leaf_beats(code.leaves)


@lru_cache(maxsize=64)
def leaf_beats(leaves: bytes) -> bytes:
    blocks = np.frombuffer(leaves, np.uint8).reshape(-1, BLOCK)
    return np.packbits(np.hstack([blocks & 1, blocks >> 1]), bitorder="little").tobytes()


def unpack(packet: bytes, n_max: int, options: int) -> tuple[Header, list[int], PolarCode]:
    """Return the header, the `options` beats and the code. Raise `Refused` for a fault."""
    start = WORD_BYTES * (1 + options)
    first, *words = to_words(packet[:start])
    header = Header.unpack(first, n_max)
    if len(packet) != (due := start + WORD_BYTES * header.n // BLOCK):
        raise Refused(Status.TOO_LONG if len(packet) > due else Status.BAD_COUNT)
    bits = np.unpackbits(np.frombuffer(packet[start:], np.uint8), bitorder="little")
    planes = bits.reshape(-1, 2, BLOCK)
    code = PolarCode((planes[:, 0] | planes[:, 1] << 1).tobytes(), header.check)
    if code.k != header.k:
        raise Refused(Status.BAD_COUNT)
    return header, words, code
