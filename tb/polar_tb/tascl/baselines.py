"""`polardv adaptive`: the mean list size of A-SCL and of simplified A-SCL (the paper's table I)."""

from concurrent.futures import Executor
from functools import partial

import numpy as np

from polar_model import error_rate
from polar_model.error_rate import CHUNK
from polar_model.errors import InputError
from polar_model.plain import Config
from polar_model.tascl import adaptive
from polar_tb.lab import Lab, chosen_code

_LARGEST = 32


def main(lab: Lab) -> int:
    args, config = lab.args, chosen_code(lab.args)
    if not args.snr:
        raise InputError("SNR (--snr) is needed: one value in dB, or several with commas")
    frames = -(-(args.frames or 2000) // CHUNK) * CHUNK
    print(f"{config}, lists of up to {_LARGEST}, {frames:,} frames a point")
    print(f"{'Eb/N0':>6}{'A-SCL':>9}{'simplified':>12}")
    for snr in args.snr:
        full, simplified = mean_sizes(lab.pool, config, snr, args.seed, frames)
        print(f"{snr:6.2f}{full:9.2f}{simplified:12.2f}")
    return 0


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
