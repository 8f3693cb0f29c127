"""Frames that are too many for pyuvm, and run in the soak test. The model says what each gives."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from polar_model.code import FROZEN, INFO, MIN_N, PARITY, Check, PolarCode
from polar_model.crc import CRC24C, CRCS
from polar_model.nr.plain import PlainConfig, by_reliability
from polar_model.protocol import packets
from polar_tb.core.frame import Frame
from polar_tb.seq_lib.limits import with_word
from polar_tb.seq_lib.stimulus import Stimulus

_FLIPS = 200  # For each test.
_INTERLEAVED = range(CRC24C.length + 1, 165)  # The sizes that the input interleaver takes.


def with_two_faults(frames: Sequence[Frame], llr_beat: int, config_beat: int) -> Iterator[Frame]:
    """Only the first fault of a frame counts."""
    for frame in frames:
        yield Frame(frame.config, frame.llrs + bytes(llr_beat))
        yield Frame(frame.config, frame.llrs[:llr_beat])
        yield Frame(frame.config + bytes(config_beat), frame.llrs)
        yield Frame(frame.config[:-config_beat] or frame.config, frame.llrs)


def slow_frame(make: Stimulus) -> Frame:
    """Leaves in a pattern that no special node has, or else a long code of 5G."""
    mixed = PolarCode(bytes([INFO, FROZEN, INFO, INFO]) * (make.model.n_max // 4))
    return next(_noiseless(make, mixed), None) or make.noisy(make.fit(make.any_code(g=1000)))[0]


def with_a_flipped_bit(make: Stimulus, frames: Sequence[Frame]) -> Iterator[Frame]:
    """Any bit of the configuration but those of the id and the RNTI."""
    for _ in range(_FLIPS * bool(frames)):
        config = bytearray((frame := make.pick(frames)).config)
        config[4 + make.below(len(config) - 4)] ^= 1 << make.below(8)
        yield Frame(bytes(config), frame.llrs)


def headers(make: Stimulus) -> Iterator[Frame]:
    """Every K, also with the interleaver; then N, CRC and flags crossed at each limit of K."""

    def frames(n: int, k: int, *changes: dict[str, int]) -> Iterator[Frame]:
        code = by_reliability(n, k, make.pick([crc for crc in CRCS if crc.length < k]))
        for frame in _noiseless(make, code):
            yield frame
            yield from (with_word(frame, 0, packets.HEADER, **fields) for fields in changes)

    interleaved = {"crc": CRCS.index(CRC24C), "interleaved": 1}
    for k in range(1, make.model.n_max + 1):
        yield from frames(max(MIN_N, 1 << (k - 1).bit_length()), k, interleaved)
    for k, masked in product(_INTERLEAVED, (False, True)):
        code = by_reliability(make.pick((256, 512, max(make.model.n_max, 256))), k, CRC24C)
        yield from _noiseless(make, PolarCode(code.leaves, Check(CRC24C, True, masked)))
    flags = [{"interleaved": one, "masked": other} for one, other in product((0, 1), repeat=2)]
    for log_n, (number, crc) in product(range(5, make.model.n_max.bit_length()), enumerate(CRCS)):
        for k in {max(crc.length, 1), crc.length + 1, min(_INTERLEAVED[-1], 1 << log_n)}:
            yield from frames(1 << log_n, k, *({"crc": number} | one for one in flags))


def late_parity(make: Stimulus) -> Iterator[Frame]:
    """A parity-check bit after each multiple of 32 information bits, often enough to be 1."""
    for count, _ in product(range(32, make.model.n_max, 32), range(8)):
        leaves = bytes([INFO] * count + [PARITY] + [INFO] * 7)
        n = 1 << (len(leaves) - 1).bit_length()
        yield from _noiseless(make, PolarCode(leaves.ljust(n, bytes([FROZEN]))))


def _noiseless(make: Stimulus, code: PolarCode) -> Iterator[Frame]:
    if make.takes(PlainConfig(code)):
        payload, rnti = make.bits(code.payload_bits), make.rnti()
        frame = make.shaped(PlainConfig(code), 3 - 6.0 * code.encode(payload, rnti), rnti)
        yield replace(frame, must_decode=payload)
