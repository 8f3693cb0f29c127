"""Holds decoding on permuted graphs against the code itself."""

import numpy as np

from polar_model import channel
from polar_model.arithmetic import FLOATING
from polar_model.interleaved import graphs
from polar_model.interleaved.selection import candidates
from polar_model.nr.config import NrConfig
from polar_model.sr_core import self_check
from polar_model.sr_core.model import SrCore


def against_oracle() -> tuple[int, list[str]]:
    """Add to the checks of the node-based model one list on every graph.

    In floating point, each path has to be a word of the original code whose metric is its distance
    from the original LLRs. That holds only if leaves, LLRs and the way back are all permuted right.
    """
    count, wrong = self_check.against_oracle()
    rng, core = np.random.default_rng(1), SrCore(arithmetic=FLOATING)
    for n in 128, 256, 512, 1024:
        nr = NrConfig("ul", n // 2, n)
        llr = channel.awgn(nr.code.encode(rng.integers(0, 2, nr.a, np.uint8)), -1, rng)
        for graph in candidates(n):
            order = graphs.leaf_order(graph, n)
            info, metrics = core.final_list(graphs.permuted(nr.code, graph), llr[order])
            words = map(nr.code.encode_info, graphs.restored(info, nr.code, graph))
            costs = np.array([np.abs(llr)[word != (llr < 0)].sum() for word in words])
            count += 1
            if not np.allclose(metrics, costs - costs.min()):
                wrong.append(f"{nr} on graph {graphs.name(graph)}")
    return count, wrong
