"""`polardv overflow`: the RTL's overflow rate beside the Markov model's."""

from fractions import Fraction

import numpy as np

from polar_model import error_rate, ports
from polar_model.error_rate import CHUNK
from polar_model.errors import InputError
from polar_model.tascl.markov import Chain
from polar_tb.lab import Lab, chosen_code
from polar_tb.tascl.counts import fast_failures, final
from polar_tb.transfer import Transfer

_FRAMES, _MOST_FRAMES = 3000, 10_000  # Of the one stream, which is checked as a whole.
_RUNS = 4000  # Of the chain, for its interval.


def main(lab: Lab) -> int:
    args, config, model = lab.args, chosen_code(lab.args), lab.model()
    fits = config.code.check.crc.length and config.g == config.e
    if not args.snr or not fits or (args.frames or 0) > _MOST_FRAMES:
        raise InputError(f"needs SNR, one segment with a CRC, and at most {_MOST_FRAMES} FRAMES")
    code, rules, frames = config.code, model.arithmetic, args.frames or _FRAMES
    beta = Fraction(model.stages.strong_period(code), model.timing(code).interval)
    chain, rng, inside = Chain(beta, model.zeta), np.random.default_rng(args.seed), []
    print(f"{config}, beta={beta}, zeta={model.zeta}, {frames:,} frames")
    print(f"{'Eb/N0':>6}{'D_s fails':>11}{'Markov':>9}{'99% interval':>20}{'RTL':>9}")
    with lab.harness() as harness:
        for snr in args.snr:
            # Other frames than the RTL's give D_s's failure rate, and its own uncertainty.
            limits = {"errors": 4 * frames, "frames": 4 * frames}
            fast = final(
                lab.pool, fast_failures, model, config, snr=snr, seed=args.seed + 1, **limits
            )
            failures = rng.binomial(fast.frames, fast.fer, _RUNS) / fast.frames
            low, high = np.quantile(chain.overflows(failures, frames, rng), (0.005, 0.995)) / frames
            if not low:
                raise InputError(f"at {snr:g} dB overflow is too rare to measure; lower SNR")

            chunks = (
                error_rate.draw(config, snr, args.seed, n)[1] for n in range(-(-frames // CHUNK))
            )
            steps = rules.steps_for(code.k, code.n)
            llrs = rules.quantise(np.concatenate(list(chunks))[:frames] * steps)
            sent = [Transfer(model.configure(code), ports.pack_llrs(llr)) for llr in llrs]
            rate = sum(one.fields["overflow"] for one in harness.passing(sent, frames)) / frames
            inside.append(low <= rate <= high)
            print(
                f"{snr:6.2f}{fast.fer:11.3f}{chain.overflow(fast.fer):9.4f}"
                f"{f'{low:.4f} to {high:.4f}':>20}{rate:9.4f}{'' if inside[-1] else '  outside'}"
            )
    return int(not all(inside))
