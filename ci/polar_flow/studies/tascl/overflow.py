"""The RTL's overflow rate beside the Markov model's."""

from fractions import Fraction
from functools import partial

import numpy as np

from polar_flow.studies.context import StudyContext
from polar_flow.studies.tascl.counts import fast_failures, final
from polar_model.decoding import error_rate
from polar_model.decoding.error_rate import CHUNK
from polar_model.errors import InputError
from polar_model.nr.plain import Config
from polar_model.protocol import packets
from polar_model.tascl.markov import Chain
from polar_tb.seq_lib import Frame

_FRAMES, _MOST_FRAMES = 3000, 10_000  # Of the one stream, which is checked as a whole.
_RUNS = 4000  # Of the chain, for its interval.


def run(
    context: StudyContext, config: Config, snrs: list[float], frames: int | None, seed: int
) -> bool:
    model = context.model()
    fits = config.code.check.crc.length and config.g == config.e
    if not snrs or not fits or (frames or 0) > _MOST_FRAMES:
        raise InputError(
            "this study needs SNR, a code of one segment with a CRC, "
            f"and at most {_MOST_FRAMES} FRAMES"
        )
    code, rules, frames = config.code, model.arithmetic, frames or _FRAMES
    beta = Fraction(model.stages.strong_period(code), model.timing(code).interval)
    chain, rng, inside = Chain(beta, model.zeta), np.random.default_rng(seed), []
    print(f"{config}, beta={beta}, zeta={model.zeta}, {frames:,} frames")
    print(f"{'Eb/N0':>6}{'D_s fails':>11}{'Markov':>9}{'99% interval':>20}{'RTL':>9}")
    with context.harness() as harness:
        for snr in snrs:
            # Other frames than the RTL's give D_s's failure rate, and its own uncertainty.
            task = partial(fast_failures, model, config)
            fast = final(context.pool, task, snr, seed + 1, errors=4 * frames, frames=4 * frames)
            failures = rng.binomial(fast.frames, fast.fer, _RUNS) / fast.frames
            low, high = np.quantile(chain.overflows(failures, frames, rng), (0.005, 0.995)) / frames
            if not low:
                raise InputError(f"at {snr:g} dB overflow is too rare to measure; lower SNR")

            chunks = (error_rate.draw(config, snr, seed, n)[1] for n in range(-(-frames // CHUNK)))
            steps = rules.steps_for(code.k, code.n)
            llrs = rules.quantise(np.concatenate(list(chunks))[:frames] * steps)
            sent = [Frame(model.configure(code), packets.pack_llrs(llr)) for llr in llrs]
            rate = sum(one.fields["overflow"] for one in harness.passing(sent, frames)) / frames
            inside.append(low <= rate <= high)
            span, mark = f"{low:.4f} to {high:.4f}", "" if inside[-1] else "  outside"
            markov = chain.overflow(fast.fer)
            print(f"{snr:6.2f}{fast.fer:11.3f}{markov:9.4f}{span:>20}{rate:9.4f}{mark}")
    return all(inside)
