"""Holds both decoders against the plain list decoder and against the code itself."""

import numpy as np

from polar_model.arithmetic import FLOATING
from polar_model.code import SHORTENED
from polar_model.reference.list_decoder import list_decode, noisy_llrs, some_codes
from polar_model.sr_core import self_check
from polar_model.tascl.model import TaScl


def against_oracle(frames: int = 40) -> tuple[int, list[str]]:
    """Add to the checks of D_l's model those of D_s, in floating point.

    With one path it has to be SC decoding. With two, each path has to be a codeword whose metric is
    its distance from the channel's LLRs.
    """
    count, wrong = self_check.against_oracle()
    rng = np.random.default_rng(2)
    one, two = (TaScl(fast_list=size, arithmetic=FLOATING).stages for size in (1, 2))
    for nr in some_codes(rng, frames):
        llr, code = noisy_llrs(nr, rng), nr.code
        if not np.array_equal(one.fast_list_of(code, llr)[0], list_decode(code, llr, 1)[0]):
            wrong.append(f"{nr} at Ls=1")
        info, metrics = two.fast_list_of(code, llr)
        words, sent = np.array([code.encode_info(bits) for bits in info]), code.roles != SHORTENED
        costs = ((words != (llr < 0)) * np.abs(llr))[:, sent].sum(axis=1)
        live = np.isfinite(metrics)
        if not np.allclose(metrics[live], costs[live] - costs[live].min()):
            wrong.append(f"{nr} at Ls=2")
        count += 2
    return count, wrong
