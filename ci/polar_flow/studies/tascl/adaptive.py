"""The mean list size of A-SCL and of simplified A-SCL (the paper's table I)."""

from concurrent.futures import Executor
from functools import partial

import numpy as np

from polar_model.decoding import error_rate
from polar_model.decoding.error_rate import CHUNK
from polar_model.errors import InputError
from polar_model.nr.plain import Config
from polar_model.tascl import adaptive

_LARGEST = 32


def run(pool: Executor, config: Config, snrs: list[float], frames: int | None, seed: int) -> None:
    if not snrs:
        raise InputError("SNR (--snr) is needed: one value in dB, or several with commas")
    frames = -(-(frames or 2000) // CHUNK) * CHUNK
    print(f"{config}, lists of up to {_LARGEST}, {frames:,} frames a point")
    print(f"{'Eb/N0':>6}{'A-SCL':>9}{'simplified':>12}")
    for snr in snrs:
        full, simplified = mean_sizes(pool, config, snr, seed, frames)
        print(f"{snr:6.2f}{full:9.2f}{simplified:12.2f}")


def mean_sizes(
    pool: Executor, config: Config, snr: float, seed: int, frames: int
) -> tuple[float, float]:
    """Both begin with SC, and the simplified one then takes the largest list."""
    chunks = pool.map(partial(_sizes, config, snr, seed), range(frames // CHUNK))
    sizes = np.concatenate(list(chunks))
    return float(sizes.mean()), float(np.where(sizes > 1, _LARGEST, 1).mean())


def _sizes(config: Config, snr: float, seed: int, chunk: int) -> list[int]:
    llrs = error_rate.draw(config, snr, seed, chunk)[1]
    return [adaptive.decode(config.code, llr, _LARGEST)[1] for llr in llrs]
