"""Chooses the permuted graphs for one code."""

from contextlib import closing
from functools import partial

import numpy as np

from polar_flow.studies.context import StudyContext
from polar_model.code import PARITY
from polar_model.decoding import error_rate
from polar_model.errors import InputError
from polar_model.interleaved import graphs, selection
from polar_model.nr.plain import Config
from polar_model.sr_core.model import SrCore
from polar_model.util.arrays import Bits, Reals

_MAX_CHUNKS = 2000
_Losses = list[tuple[Bits, Reals]]  # The payload and the LLRs of each lost frame.


def run(context: StudyContext, config: Config, snr: float | None, seed: int) -> None:
    core, code, errors = context.model().core, config.code, context.errors
    if PARITY in code.leaves or not code.check.crc.length or not selection.candidates(code.n):
        needs = "N >= 128, a CRC and no parity checks"
        raise InputError(f"{config} has only one graph: permuted graphs need {needs}")
    if snr is None:  # Where about one frame in a hundred is lost.
        snr = error_rate.threshold(config) + 0.5

    found: _Losses = []
    task = partial(_losses, core, config, snr, seed)
    with closing(error_rate.in_turn(context.pool, task)) as more:
        for chunks, losses in enumerate(more, 1):
            if len(found := found + losses) >= errors:
                break
            if (len(found) + 3) * _MAX_CHUNKS < errors * chunks:
                raise InputError(
                    f"at {snr:.2f} dB, {errors} frame errors would take over "
                    f"{_MAX_CHUNKS * error_rate.CHUNK:,} frames; lower SNR or ERRORS"
                )
    payloads, llrs = map(np.array, zip(*found, strict=True))
    tried = selection.candidates(code.n)
    verdicts = context.pool.map(partial(selection.rescues, core, code, payloads, llrs), tried)
    chosen = selection.greedy(dict(zip(tried, verdicts, strict=True)), graphs.MAX_GRAPHS - 1)

    if not chosen:
        raise InputError(f"at {snr:.2f} dB no permuted graph corrects a failed frame; raise SNR")

    print(f"{config} at {snr:.2f} dB: {len(found)} frames that the original graph loses")
    for choice in chosen:
        print(f"  with {graphs.name(choice.graph)}, {choice.lost:.0%} of them are still lost")
    print("GRAPHS=" + ",".join(graphs.name(choice.graph) for choice in chosen))


def _losses(core: SrCore, config: Config, snr: float, seed: int, chunk: int) -> _Losses:
    payloads, llrs = error_rate.draw(config, snr, seed, chunk)
    lost = np.flatnonzero(error_rate.lost(core, config, payloads, llrs))
    steps = core.arithmetic.steps_for(config.k, config.n)
    return list(zip(payloads[lost], llrs[lost] * steps, strict=True))
