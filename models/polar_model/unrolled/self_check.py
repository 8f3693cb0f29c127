"""Holds the model against the plain list decoder. In floating point their lists are equal."""

from itertools import product

import numpy as np

from polar_model.arithmetic import FLOATING
from polar_model.crc import CRC6, NO_CRC
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig
from polar_model.reference.list_decoder import list_decode, noisy_llrs
from polar_model.unrolled.generator import tal_vardy
from polar_model.unrolled.model import Unrolled

_5G = ("ul", 12, 32), ("ul", 19, 250), ("ul", 30, 50), ("dl", 20, 100), ("dl", 40, 90)


def against_oracle(frames: int = 3) -> tuple[int, list[str]]:
    """Return how many lists were compared, and those that differ."""
    rng, count, wrong = np.random.default_rng(1), 0, []
    plain = [tal_vardy.construct(128, 64 + crc.length, crc, 0) for crc in (CRC6, NO_CRC)]
    codes: list[Config] = [*map(PlainConfig, plain), *(NrConfig(*pair) for pair in _5G)]
    for config, list_size in product(codes, (1, 2, 4, 8)):
        model = Unrolled(config, list_size, arithmetic=FLOATING)
        for _ in range(frames):
            llr = noisy_llrs(config, rng)
            bits, metrics = model.paths(llr)
            wanted, costs = (part[: len(bits)] for part in list_decode(config.code, llr, list_size))
            count += 1
            if not (np.array_equal(bits, wanted) and np.allclose(metrics, costs - costs[0])):
                wrong.append(str(model))
    return count, wrong
