"""Holds the model against the plain decoder, where the algorithm is exact."""

import numpy as np

from polar_model.arithmetic import FLOATING
from polar_model.code import INFO, PolarCode
from polar_model.fastssc.model import FastSsc
from polar_model.fastssc.operations import Op
from polar_model.fastssc.program import OP, POSITION
from polar_model.reference.list_decoder import list_decode, noisy_llrs, some_codes


def against_oracle(frames: int = 100) -> tuple[int, list[str]]:
    """Return how many frames were compared, and those that differ. In floating point none may."""
    rng, model, wrong = np.random.default_rng(1), FastSsc(arithmetic=FLOATING), []
    codes = some_codes(rng, frames)
    for nr in codes:
        llr = noisy_llrs(nr, rng)
        if not np.array_equal(model.leaves(nr.code, llr)[nr.code.roles == INFO], sc(nr.code, llr)):
            wrong.append(str(nr))
    return len(codes), wrong


def sc(code: PolarCode, llr: np.ndarray) -> np.ndarray:
    """Decode bit by bit, but keep every word of an ML node until its last leaf."""
    rows = FastSsc(merges=frozenset()).program(code).rows
    hold = {first + j for first in rows[rows[:, OP] == Op.ML, POSITION].tolist() for j in range(3)}
    bits: np.ndarray = list_decode(code, llr, 1, hold)[0][0]
    return bits
