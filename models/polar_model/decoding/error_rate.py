"""Frame error rates by simulation. A seed gives the same counts however the work is shared out."""

from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import count, islice, pairwise
from math import log, sqrt
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from polar_model import channel
from polar_model.channel import BPSK_AWGN, Channel
from polar_model.code import RNTI_BITS
from polar_model.decoding.decoder import Decoded, Decoder
from polar_model.nr.plain import Config
from polar_model.util.arrays import Bits, Reals
from polar_model.util.jit import jit

CHUNK = 500  # Frames of one task. They are decoded as one stream.
_BLOCK = 20  # Frames that cross the channel together, few enough for the CPU's cache.

_Words = NDArray[np.uint64]
_Result = TypeVar("_Result")


class Signal(StrEnum):
    """What is on the air. With either of the last two, a CRC that holds is the error."""

    FRAMES = "frames"
    NOISE = "noise"
    OTHER_RNTI = "other-rnti"


@dataclass(frozen=True)
class Point:
    snr_db: float  # Eb/N0 over the payload bits.
    frames: int = 0
    frame_errors: int = 0

    @property
    def fer(self) -> float:
        return self.frame_errors / self.frames

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval."""
        z, n, p = 1.96, self.frames, self.fer
        middle, spread = p + z * z / (2 * n), z * sqrt(p * (1 - p) / n + z * z / (4 * n * n))
        return max(middle - spread, 0) / (1 + z * z / n), (middle + spread) / (1 + z * z / n)


def threshold(config: Config, over: Channel = BPSK_AWGN) -> float:
    """Return the Eb/N0 at which the code starts to work."""
    esn0 = channel.threshold_db(config.k, config.e, over)
    return round(esn0 - channel.esn0_db(0, config.a, config.g), 2)


def draw(
    config: Config,
    snr_db: float,
    seed: int,
    chunk: int,
    signal: Signal = Signal.FRAMES,
    over: Channel = BPSK_AWGN,
) -> tuple[Bits, Reals]:
    """Return the payload and the true LLRs of each segment of the frames that `send` makes."""
    payloads, heard = send(config, snr_db, seed, chunk, signal, over)
    llrs = np.empty((len(payloads), config.n))
    for rows, block in zip(np.split(llrs, CHUNK // _BLOCK), heard, strict=True):
        rows[:] = config.recover(block)
    return payloads, llrs


def send(
    config: Config, snr_db: float, seed: int, chunk: int, signal: Signal, over: Channel
) -> tuple[Bits, Iterator[Reals]]:
    """Return each segment's payload, and in blocks a row of G true LLRs for each frame.

    The RNTI is 0. The bits and the noise's shape do not depend on the SNR or the decoder, so
    differences between two runs with one seed are sharper than their intervals.
    """
    rng, esn0 = np.random.default_rng([seed, chunk]), channel.esn0_db(snr_db, config.a, config.g)
    sent = rng.integers(0, 2, (CHUNK, config.a), np.uint8)
    if signal == Signal.NOISE:
        noise = (over.noise(config.g, esn0, rng) for _ in sent)
        return config.split(sent), (np.array([*islice(noise, _BLOCK)]) for _ in sent[::_BLOCK])
    if signal == Signal.FRAMES:
        coded = np.unpackbits(_encoded(sent, *_generator(config)).view(np.uint8), 1, config.g)
    else:
        rntis = rng.integers(1, 1 << RNTI_BITS, CHUNK).tolist()
        coded = np.array([*map(config.encode, sent, rntis)])
    blocks = np.split(coded, CHUNK // _BLOCK)
    return config.split(sent), (over.send(words, esn0, rng) for words in blocks)


@lru_cache(maxsize=2)
def _generator(config: Config) -> tuple[_Words, _Words]:
    """Encoding is affine. Return the word of no payload bit, and what each bit adds to it."""
    coded = np.array([*map(config.encode, np.eye(config.a + 1, config.a, -1, np.uint8))])
    words = np.packbits(np.pad(coded, [(0, 0), (0, -config.g % 64)]), 1).view(np.uint64)
    return words[0], words[1:] ^ words[0]


@jit
def _encoded(payloads: Bits, offset: _Words, rows: _Words) -> _Words:
    coded = np.empty((len(payloads), len(offset)), np.uint64)
    for frame in range(len(payloads)):
        coded[frame] = offset
        for bit in range(len(rows)):
            for word in range(len(offset)):
                coded[frame, word] ^= rows[bit, word] * payloads[frame, bit]
    return coded


def lost(model: Decoder, config: Config, payloads: Bits, llrs: Reals) -> Bits:
    """Tell for each segment whether its payload is wrong or its CRC fails."""
    steps = model.arithmetic.steps_for(config.k, config.n)
    return _lost(model.decode_stream(config.code, llrs * steps), payloads)


def _lost(decoded: Sequence[Decoded], payloads: Bits) -> Bits:
    wrong: Bits = (np.array([one.payload for one in decoded]) != payloads).any(axis=1)
    return wrong | np.array([not one.crc_ok for one in decoded], np.uint8)


def frames_wrong(decoded: Sequence[Decoded], payloads: Bits, signal: Signal) -> int:
    """Count a chunk's lost frames, or its false alarms: frames whose segments all pass."""
    if signal == Signal.FRAMES:
        return _frames_lost(_lost(decoded, payloads))
    return int(np.reshape([one.crc_ok for one in decoded], (CHUNK, -1)).all(axis=1).sum())


def chunk_errors(model: Decoder, config: Config, snr_db: float, seed: int, chunk: int) -> int:
    return _frames_lost(lost(model, config, *draw(config, snr_db, seed, chunk)))


def _frames_lost(segments: Bits) -> int:
    return int(segments.reshape(CHUNK, -1).any(axis=1).sum())


def alarm_range(model: Decoder, config: Config) -> tuple[float, float]:
    """Return the least and the most false alarms a frame of noise, from the paths that are tried.

    Each passes r checked bits with probability 2**-r. A decoder that may try again says in
    `paths_tried` how few and how many it checks.
    """
    code, segments = config.code, config.segments
    tried = getattr(model, "paths_tried", lambda _: (model.list_size, model.list_size))
    (least, most), chance = tried(code), 2.0**-code.check.crc.length
    return (1 - (1 - chance) ** least) ** segments, min(most * chance, 1) ** segments


def in_turn(
    pool: Executor, task: Callable[[int], _Result], first: int = 0
) -> Generator[_Result, None, None]:
    """Yield `task(first)`, `task(first + 1)` and so on without end, worked out ahead in `pool`."""
    waiting: deque[Future[_Result]] = deque()
    try:
        for index in count(first):
            waiting.append(pool.submit(task, index))
            if len(waiting) >= 2 * getattr(pool, "width", 2):
                yield waiting.popleft().result()
    finally:
        for future in waiting:
            future.cancel()


def measure(counts: Iterator[int], snr_db: float, errors: float, frames: float) -> Iterator[Point]:
    """Add up the chunks' `counts`, and yield each sum until `errors` or `frames` are reached."""
    point = Point(snr_db)
    while point.frame_errors < errors and point.frames < frames:
        point = Point(snr_db, point.frames + CHUNK, point.frame_errors + next(counts))
        yield point


def snr_at(points: list[Point], fer: float) -> float | None:
    """Interpolate the SNR of an error rate, or return None if no two neighbours enclose it."""
    ordered = sorted(points, key=lambda point: point.snr_db)
    for low, high in pairwise(ordered):
        if low.fer >= fer >= high.fer > 0 and low.fer > high.fer:
            share = log(low.fer / fer) / log(low.fer / high.fer)
            return low.snr_db + share * (high.snr_db - low.snr_db)
    return None
