"""Holds the node-based model against the plain list decoder, where the algorithm is exact."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from polar_model.arithmetic import FLOATING
from polar_model.code import PolarCode
from polar_model.decoding.decoder import Decoded
from polar_model.reference.list_decoder import list_decode, noisy_llrs, some_codes
from polar_model.sr_core.lanes import LANES
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import FROZEN_LEAVES, decompose


def against_oracle(frames: int = 25) -> tuple[int, list[str]]:
    """Return how many final lists were compared, and those that differ.

    With floating point and L - 1 forks, bits and metrics have to be the same. Error rates are
    measured across the vector lanes, so those are held against single frames too.
    """
    rng, count, wrong = np.random.default_rng(1), 0, []
    for size, s_max in (1, 4), (2, 2), (4, 8), (8, 4):
        model = SrCore(size, s_max, fork_limits=(size - 1, size - 1, size - 1), arithmetic=FLOATING)
        for nr in some_codes(rng, frames):
            llr = noisy_llrs(nr, rng, -0.5)
            info, metrics = model.final_list(nr.code, llr)
            wanted, costs = list_decode(nr.code, llr, size, _unpruned(nr.code, s_max))
            order, count = np.argsort(metrics), count + 1
            same_bits = np.array_equal(info[order], wanted)
            if not (same_bits and np.allclose(metrics[order], costs - costs[0])):
                wrong.append(f"{nr} at L={size}, |S|max={s_max}")
    return count, [*wrong, *_differing_streams(rng)]


def _differing_streams(rng: np.random.Generator) -> Iterator[str]:
    for model, nr in product((SrCore(), SrCore(arithmetic=FLOATING)), [*some_codes(rng, 4)]):
        llrs = np.array([noisy_llrs(nr, rng, -0.5) for _ in range(LANES)]) * model.arithmetic.steps
        alone = [model.decode(nr.code, llr) for llr in llrs]
        if [*map(_fields, model.decode_stream(nr.code, llrs))] != [*map(_fields, alone)]:
            yield f"{nr} across the lanes"


def _fields(decoded: Decoded) -> dict[str, object]:
    return vars(decoded) | {"payload": decoded.payload.tobytes()}


def _unpruned(code: PolarCode, s_max: int) -> set[int]:
    """Return the leaves after which an SR node keeps every path: all of SR-I but its last."""
    leaves: set[int] = set()
    for node in decompose(code, s_max):
        if node.depth:
            length = node.size - node.source_size + FROZEN_LEAVES[node.kind]
            leaves.update(range(node.position, node.position + length - 1))
    return leaves
