"""`polardv fer`: a decoder's frame error rate, from its golden model."""

import json
from argparse import Namespace
from dataclasses import asdict, replace
from functools import partial
from typing import Any

from polar_flow import workers
from polar_flow.console import progress, say
from polar_model import error_rate
from polar_model.arithmetic import FLOATING
from polar_model.decoder import OneCode
from polar_model.errors import InputError
from polar_tb.lab import chosen_code
from polar_tb.tops import load_top

MAX_FRAMES = 10_000_000
_LEVELS = 1e-2, 1e-3


def main(args: Namespace) -> int:
    top = load_top(args.top)
    model: Any = top.model(top.settings(args.parameters))
    config = model.config if isinstance(model, OneCode) else chosen_code(args)
    if not args.snr:
        raise InputError("SNR (--snr) is needed: one value in dB, or several with commas")
    model.configure(config.code)  # Refuses a code that the build does not take.
    if hasattr(model, "remark"):  # On what its host makes of this code.
        say(model.remark(config.code))
    if args.floating:
        model = replace(model, arithmetic=FLOATING)
    points = []
    with workers.pool() as pool:
        for snr in args.snr:
            task = partial(error_rate.chunk_errors, model, config, snr, args.seed)
            with progress(args.errors, "error") as bar:
                limits = args.errors, args.frames or MAX_FRAMES
                for point in error_rate.measure(pool, task, snr, *limits):
                    bar.update(min(point.frame_errors, args.errors) - bar.n)
            points.append(point)

    if args.json:
        print(json.dumps([asdict(p) | {"fer": p.fer, "interval": p.interval} for p in points]))
        return 0
    print(f"{'Eb/N0':>6}{'frames':>12}{'errors':>8}{'FER':>11}   95% interval")
    for point in points:
        low, high = point.interval
        counts = f"{point.snr_db:6.2f}{point.frames:12,}{point.frame_errors:8}"
        print(f"{counts}{point.fer:11.2e}   {low:.2e} to {high:.2e}")
    for level in _LEVELS:
        if (crossing := error_rate.snr_at(points, level)) is not None:
            print(f"FER {level:.0e} at {crossing:.2f} dB")
    return 0
