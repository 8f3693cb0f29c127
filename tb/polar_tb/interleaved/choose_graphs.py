"""`polardv graphs`: chooses the permuted graphs for one code."""

from contextlib import closing
from functools import partial

import numpy as np

from polar_model import error_rate
from polar_model.arithmetic import Reals
from polar_model.code import PARITY
from polar_model.crc import Bits
from polar_model.errors import InputError
from polar_model.interleaved import graphs, selection
from polar_model.plain import Config
from polar_model.srlist.model import SrList
from polar_tb.lab import Lab, chosen_code

_MAX_CHUNKS = 2000


def main(lab: Lab) -> int:
    args, core, config = lab.args, lab.model().core, chosen_code(lab.args)
    code = config.code
    if PARITY in code.leaves or not code.check.crc.length or not selection.candidates(code.n):
        raise InputError(
            f"{config} has only one graph: it needs N >= 128, a CRC and no parity checks"
        )
    snr = args.snr
    if snr is None:  # Where about one frame in a hundred is lost.
        snr = error_rate.threshold(config) + 0.5

    found: list[tuple[Bits, Reals]] = []
    with closing(
        error_rate.in_turn(lab.pool, partial(_losses, core, config, snr, args.seed))
    ) as more:
        for chunks, losses in enumerate(more, 1):
            if len(found := found + losses) >= args.errors:
                break
            if (len(found) + 3) * _MAX_CHUNKS < args.errors * chunks:
                raise InputError(
                    f"at {snr:.2f} dB, {args.errors} lost frames would take over "
                    f"{_MAX_CHUNKS * error_rate.CHUNK:,}; lower SNR or ERRORS"
                )
    payloads, llrs = map(np.array, zip(*found, strict=True))
    tried = selection.candidates(code.n)
    verdicts = lab.pool.map(partial(selection.rescues, core, code, payloads, llrs), tried)
    chosen = selection.greedy(dict(zip(tried, verdicts, strict=True)), graphs.MAX_GRAPHS - 1)

    if not chosen:
        raise InputError(f"at {snr:.2f} dB no graph rescues a frame; raise SNR")

    print(f"{config} at {snr:.2f} dB: {len(found)} frames that the original graph loses")
    for choice in chosen:
        print(f"  with {graphs.name(choice.graph)}, {choice.lost:.0%} of them are still lost")
    print("GRAPHS=" + ",".join(graphs.name(choice.graph) for choice in chosen))
    return 0


def _losses(
    core: SrList, config: Config, snr: float, seed: int, chunk: int
) -> list[tuple[Bits, Reals]]:
    payloads, llrs = error_rate.draw(config, snr, seed, chunk)
    lost = np.flatnonzero(error_rate.lost(core, config, payloads, llrs))
    steps = core.arithmetic.steps_for(config.k, config.n)
    return list(zip(payloads[lost], llrs[lost] * steps, strict=True))
