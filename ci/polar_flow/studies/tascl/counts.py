"""Counts over chunks of frames, for the commands of this top."""

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import closing
from functools import partial

from polar_model.decoding import error_rate
from polar_model.decoding.error_rate import CHUNK, Point
from polar_model.nr.plain import Config
from polar_model.tascl.model import TaScl


def fast_failures(model: TaScl, config: Config, snr: float, seed: int, chunk: int) -> int:
    """Return how many frames' first segments fail the CRC of D_s."""
    steps = model.arithmetic.steps_for(config.k, config.n)
    llrs = error_rate.draw(config, snr, seed, chunk)[1] * steps
    first = llrs[:: len(llrs) // CHUNK]
    return sum(not model.stages.decode_fast(config.code, llr).crc_ok for llr in first)


def final(
    pool: Executor, count: Callable[..., int], snr: float, seed: int, errors: int, frames: float
) -> Point:
    """Run `count(snr, seed, chunk)` until there are enough errors or frames."""
    with closing(error_rate.in_turn(pool, partial(count, snr, seed))) as counts:
        *_, point = error_rate.measure(counts, snr, errors, frames)
    return point
