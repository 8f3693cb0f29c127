"""Holds the stock list decoder against the plain one."""

import numpy as np

from polar_model.decoding.stock import reference
from polar_model.reference.list_decoder import list_decode, noisy_llrs, some_codes


def against_oracle(frames: int = 10) -> tuple[int, list[str]]:
    """Return how many final lists were held against the plain list decoder's, and which differ."""
    rng, count, wrong = np.random.default_rng(1), 0, []
    for size in 1, 2, 8:
        for nr in some_codes(rng, frames):
            llr = noisy_llrs(nr, rng, -0.5)
            info, metrics = reference(size).final_list(nr.code, llr)
            wanted, costs = list_decode(nr.code, llr, size)
            order, count = np.argsort(metrics)[: len(costs)], count + 1
            if not (np.array_equal(info[order], wanted) and np.allclose(metrics[order], costs)):
                wrong.append(f"{nr} at L={size}")
    return count, wrong
