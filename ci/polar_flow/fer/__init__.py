"""`polardv fer`: frame error rates and false alarms, of a model or of the RTL."""

import json
from argparse import Namespace
from dataclasses import replace
from pathlib import Path
from typing import Any

from polar_flow import asked, out_folder
from polar_flow.console import say
from polar_flow.fer import levels, output
from polar_flow.fer.trial import Counter, Trial
from polar_flow.identity import Identity, portable
from polar_flow.workers import Pool, Where
from polar_model import error_rate
from polar_model.error_rate import Signal
from polar_model.errors import InputError
from polar_model.plain import Config
from polar_tb.catalogue import load_top
from polar_tb.lab import chosen_code

TOLERANCE_DB = {"floating": 0.05, "fixed": 0.1, "rtl": 0.1}  # Against other implementations.
_ALARM_FRAMES = 100_000


def main(args: Namespace) -> int:
    out, rtl = Path(args.out or f"out/fer-{args.top}"), asked.rtl(args)
    if args.engine == "rtl" and args.floating:
        raise InputError("FLOATING is the model's; the RTL has fixed widths")
    asked.check_engine(args)
    out_folder.start(out, *output.FILES)
    with Pool(Where.of(args), Identity.of(rtl if args.engine == "rtl" else None)) as pool:
        return (_compare if args.reference else _curve)(args, Counter(pool, out), out)


def _trial(args: Namespace, config: Config) -> Trial:
    engine = "floating" if args.floating else "rtl" if args.engine == "rtl" else "fixed"
    rtl, signal = portable(asked.rtl(args)), Signal(args.signal)
    trial = Trial(args.top, config, args.parameters, engine, signal, args.seed, args.scale, rtl)
    model = replace(trial, engine="fixed").model
    model.configure(config.code)  # Refuses a code that the build does not take.
    if hasattr(model, "remark"):  # On what its host makes of this code.
        say(model.remark(config.code))
    if signal == Signal.OTHER_RNTI and not config.code.check.masked:
        raise InputError(f"SIGNAL={signal} needs a downlink code, and {config} has no RNTI")
    if signal == Signal.NOISE and not config.code.check.crc.length:
        raise InputError(f"SIGNAL={signal} needs a CRC, and {config} has none")
    return trial


def _curve(args: Namespace, counter: Counter, out: Path) -> int:
    top = load_top(args.top)
    model: Any = top.model(top.settings(args.parameters))
    trial = _trial(args, model.config if top.one_code else chosen_code(args))
    alarms, found = trial.signal != Signal.FRAMES, {}
    if args.snr or alarms:
        snrs, frames = args.snr or [error_rate.threshold(trial.config)], args.frames
        frames = frames or _ALARM_FRAMES * alarms
        points = [counter.point(trial, snr, args.errors, frames) for snr in snrs]
        found = {level: error_rate.snr_at(points, level) for level in levels.LEVELS * (not alarms)}
    elif args.frames:
        raise InputError("FRAMES needs SNR; without it, points are found down to a FER of 1e-3")
    else:
        points, crossings = levels.descend(counter, trial, args.errors)
        found = {crossing.level: crossing.snr_db for crossing in crossings}

    rate = "false alarms" if alarms else "FER"
    output.write(out, {str(trial.config): {_name(trial): points}}, rate, seed=args.seed)
    if args.json:
        print(json.dumps([output.record(point) for point in points]))
        return 0
    print(output.table(points, rate))
    for level, snr in found.items():
        if snr is not None:
            print(f"FER {level:.0e} at {snr:.2f} dB")
    if trial.signal == Signal.NOISE:
        print("expected from {:.2e} to {:.2e}".format(*error_rate.alarm_range(model, trial.config)))
    print(f"CSV, JSON and a plot: {out}")
    return 0


def _compare(args: Namespace, counter: Counter, out: Path) -> int:
    """Measure at each reference curve's points nearest to the levels."""
    if args.snr or args.frames or Signal(args.signal) != Signal.FRAMES:
        raise InputError("REFERENCE gives the points, so SNR, FRAMES and SIGNAL do not apply")
    wanted = [(name, vars(args)[name]) for name in ("link", "a", "g") if vars(args)[name]]
    curves = {
        config: points
        for config, points in levels.read_curves(Path(args.reference)).items()
        if all(getattr(config, name) == value for name, value in wanted)
    }
    if not curves:
        raise InputError(f"{args.reference} has no curve of that code")
    planned = [
        (_trial(args, config), levels.crossing(curve, level))
        for config, curve in curves.items()
        for level in levels.LEVELS
    ]
    panels = {str(config): {"reference": curve} for config, curve in curves.items()}
    losses = []
    for trial, theirs in planned:
        ours = counter.point(trial, theirs.point.snr_db, args.errors)
        panels[str(trial.config)].setdefault(_name(trial), []).append(ours)
        loss, spread = theirs.loss(ours), theirs.spread(ours)
        within = abs(loss) <= TOLERANCE_DB[trial.engine]
        entry = {"code": str(trial.config), "fer": theirs.level, "loss_db": round(loss, 3)}
        losses.append(entry | {"spread_db": round(spread, 3), "passed": within})
        if not args.json:
            place = f"{trial.config!s:20}FER {theirs.level:.0e} at {theirs.snr_db:5.2f} dB"
            print(f"  {'pass' if within else 'FAIL'}  {place}: {loss:+.3f} +- {spread:.3f} dB")
    passed = all(loss["passed"] for loss in losses)
    output.write(out, panels, "FER", seed=args.seed, passed=passed, losses=losses)
    limit = f"within {TOLERANCE_DB[planned[0][0].engine]} dB of {args.reference}"
    print(json.dumps(losses) if args.json else f"{'PASS' if passed else 'FAIL'}: {limit}")
    return 0 if passed else 1


def _name(trial: Trial) -> str:
    chosen = (f"{name}={value}" for name, value in trial.chosen.items())
    engine = "RTL" if trial.engine == "rtl" else f"{trial.engine} point"
    return f"{' '.join([trial.top_name, *chosen])}, {engine}"
