"""Chooses graphs for a code: greedily, those that rescue most of what the original loses."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from polar_model.code import PolarCode
from polar_model.decoding.decoder import choose
from polar_model.interleaved import graphs
from polar_model.interleaved.graphs import Graph
from polar_model.sr_core.model import SrCore
from polar_model.util.arrays import Bits, Reals


@dataclass(frozen=True)
class Choice:
    graph: Graph
    lost: float  # The share of the original's failures that is left after this graph.


def candidates(n: int) -> list[Graph]:
    return list(permutations(graphs.original(n)))[1:]


def rescues(core: SrCore, code: PolarCode, payloads: Bits, llrs: Reals, graph: Graph) -> list[bool]:
    """Tell for each frame whether `graph` decodes it."""
    permuted, order = graphs.permuted(code, graph), graphs.leaf_order(graph, code.n)
    verdicts = []
    for payload, llr in zip(payloads, llrs, strict=True):
        info, metrics = core.final_list(permuted, llr[order])
        best = choose(graphs.restored(info, code, graph), metrics, code.check, 0)
        verdicts.append(best.crc_ok and np.array_equal(best.payload, payload))
    return verdicts


def greedy(rescued: dict[Graph, list[bool]], count: int) -> list[Choice]:
    """Return up to `count` graphs. One that rescues nothing more is not taken."""
    table = np.array(list(rescued.values()))
    lost = np.ones(table.shape[1], bool)
    chosen: list[Choice] = []
    while len(chosen) < count and (gains := (table & lost).sum(axis=1)).any():
        lost &= ~table[gains.argmax()]
        chosen.append(Choice(list(rescued)[gains.argmax()], float(lost.mean())))
    return chosen
