"""Permuted factor graphs whose lower five stages are fixed (sections II-D and III-B).

A graph names, for each upper stage from the lowest, the original one that stands there. Permuting
the stages permutes the bits of each index, in the codeword and in the leaves alike (Doan, Hashemi,
Mondelli and Gross, "On the Decoding of Polar Codes on Permuted Factor Graphs", 2018).
"""

from functools import cache
from itertools import permutations

import numpy as np

from polar_model.code import INFO, PolarCode
from polar_model.util.arrays import Bits, Indices

Graph = tuple[int, ...]

FIXED_STAGES = 5
MAX_GRAPHS = 8  # The original among them.

# By N. The study `graphs` chose the last two for downlink (432, 140) and uplink (1024, 512);
# shorter codes have so few graphs that all are listed.
_DEFAULTS = {
    128: "10",
    256: "102,021,120,201,210",
    512: "1032,1203,0231,0132,0213,0312,1230",
    1024: "10324,12034,01243,02134,01324,02314,03124",
}


def upper_stages(n: int) -> int:
    return max(n.bit_length() - 1 - FIXED_STAGES, 0)


def original(n: int) -> Graph:
    return tuple(range(upper_stages(n)))


def parse(text: str) -> tuple[Graph, ...]:
    """Read graphs such as `1032,0213`. Raise ValueError unless they are new ones of one N."""
    graphs = tuple(tuple(map(int, word)) for word in text.split(","))
    stages = len(graphs[0])
    others = set(permutations(range(stages))) - {tuple(range(stages))} if stages <= 5 else set()
    if len(others.intersection(graphs)) != len(graphs):
        raise ValueError(text)
    return graphs


def name(graph: Graph) -> str:
    return "".join(map(str, graph))


@cache
def defaults(n: int) -> tuple[Graph, ...]:
    """Return the graphs that follow the original, the most useful first."""
    return parse(_DEFAULTS[n]) if n in _DEFAULTS else ()


@cache
def leaf_order(graph: Graph, n: int) -> Indices:
    """Return the original index of each leaf, and of each channel LLR, of `graph`."""
    place = np.arange(n)
    order = place % (1 << FIXED_STAGES)
    for stage, source in enumerate(graph, FIXED_STAGES):
        order |= (place >> stage & 1) << FIXED_STAGES + source
    return order


def permuted(code: PolarCode, graph: Graph) -> PolarCode:
    if graph == original(code.n):
        return code
    return PolarCode(code.roles[leaf_order(graph, code.n)].tobytes(), code.check)


def restored(info: Bits, code: PolarCode, graph: Graph) -> Bits:
    """Put information bits that were decoded on `graph` in their original order, for the CRC."""
    order = leaf_order(graph, code.n)
    return info[:, np.argsort(order[code.roles[order] == INFO])]
