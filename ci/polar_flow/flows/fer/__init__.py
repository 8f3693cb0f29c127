"""`polardv fer`: frame error rates and false alarms, of a model or of the RTL."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, cast

from polar_flow.flows.code_choice import CodeChoice
from polar_flow.flows.fer import gap, levels, output
from polar_flow.flows.fer.trial import ErrorCounter, Trial
from polar_flow.run import LOCAL, Cluster, Scheduler, scope
from polar_flow.run.forked_pool import ForkedPool
from polar_flow.util import out_folder, say
from polar_model.channel import BPSK_AWGN, Channel
from polar_model.decoding import error_rate, host
from polar_model.decoding.decoder import codes_of
from polar_model.decoding.error_rate import Signal
from polar_model.errors import InputError
from polar_model.nr.plain import Config
from polar_tb.core.no_model import has_model
from polar_tb.dut import Dut
from polar_tb.dut.parameter import as_words

TOLERANCE_DB = {"floating": 0.05, "fixed": 0.1, "rtl": 0.1}  # Against other implementations.
_ALARM_FRAMES = 100_000


@dataclass(frozen=True)
class Measurement:
    """The options of `polardv fer`."""

    dut: Dut
    code: CodeChoice
    engine: str  # That of a `Trial`.
    signal: Signal
    seed: int
    scale: float | None
    snrs: Sequence[float]
    errors: int
    frames: int | None
    reference: str | None
    as_json: bool
    over: Channel = BPSK_AWGN


def run(wanted: Measurement, out: Path, cluster: Cluster) -> bool:
    out_folder.start(out, *output.FILES)
    simulated = wanted.dut if wanted.engine == "rtl" else None
    with Scheduler(cluster, simulated) if simulated or cluster != LOCAL else ForkedPool() as pool:
        return (_compare if wanted.reference else _curve)(wanted, ErrorCounter(pool, out), out)


def _trial(wanted: Measurement, config: Config) -> Trial:
    signal = wanted.signal
    trial = Trial(wanted.dut, config, wanted.engine, signal, wanted.seed, wanted.scale, wanted.over)
    model = wanted.dut.model
    host.configuration(model, config)  # Refuses a code that the build does not take.
    if not (codes := codes_of(model)).takes(config):
        raise InputError(f"{wanted.dut.name} does not take {config}; it takes {codes}")
    if hasattr(model, "remark"):  # On what its host makes of this code.
        say(model.remark(config.code))
    if signal == Signal.OTHER_RNTI and not (config.code.check.masked and config.decoder_rnti(1)):
        raise InputError(f"SIGNAL={signal} needs a downlink code, and {config} has no RNTI")
    if signal == Signal.NOISE and not config.code.check.crc.length:
        raise InputError(f"SIGNAL={signal} needs a CRC, and {config} has none")
    return trial


def _curve(wanted: Measurement, counter: ErrorCounter, out: Path) -> bool:
    model, trial = wanted.dut.model, _trial(wanted, _code(wanted))
    alarms, found, snrs = trial.signal != Signal.FRAMES, {}, wanted.snrs
    if not (has_model(model) or snrs or alarms or wanted.frames):
        snrs = gap.snrs(counter, trial, wanted.errors, *levels.LEVELS)
    if snrs or alarms:
        snrs = snrs or [error_rate.threshold(trial.config, trial.over)]
        frames = wanted.frames or _ALARM_FRAMES * alarms
        points = [counter.point(trial, snr, wanted.errors, frames) for snr in snrs]
        found = {level: error_rate.snr_at(points, level) for level in levels.LEVELS * (not alarms)}
    elif wanted.frames:
        raise InputError(
            "FRAMES needs SNR; leave both out to measure a curve down to a FER of 1e-3"
        )
    else:
        points, crossings = levels.descend(counter, trial, wanted.errors)
        found = {crossing.level: crossing.snr_db for crossing in crossings}

    rate = "false alarms" if alarms else "FER"
    curves, (more, notes) = {_name(trial): points}, _checked(trial, counter)
    if not (has_model(model) or alarms):
        loss, curves[f"reference, L={model.list_size}"] = gap.measure(counter, trial, points)
        more |= gap.keys(loss)
        notes.append(gap.verdict(loss, model.list_size))
    output.write(out, {str(trial.config): curves}, rate, seed=wanted.seed, **more)
    if wanted.as_json:
        print(json.dumps([output.record(point) for point in points]))
        return bool(more.get("passed", True))
    print(output.table(points, rate))
    for level, snr in found.items():
        if snr is not None:
            print(f"FER {level:.0e} at {snr:.2f} dB")
    if trial.signal == Signal.NOISE:
        print("expected from {:.2e} to {:.2e}".format(*error_rate.alarm_range(model, trial.config)))
    print(*notes, f"CSV, JSON and a plot: {out}", sep="\n")
    return bool(more.get("passed", True))


def _code(wanted: Measurement) -> Config:
    """A decoder of one code needs none named."""
    only = codes_of(model := wanted.dut.model).only
    if wanted.dut.spec.one_code:
        return cast(Config, model.config)
    return only[0] if len(only) == 1 and wanted.code == CodeChoice() else wanted.code.config()


def _checked(trial: Trial, counter: ErrorCounter) -> tuple[dict[str, Any], list[str]]:
    """Return how the RTL's frames were checked, for `fer.json` and for the console."""
    if trial.engine != "rtl":
        return {}, []
    keys, excused = scope.keys([trial.dut]), sum(counter.excused.values())
    frames = len(counter.excused) * error_rate.CHUNK * trial.config.segments
    notes = [*scope.lines(keys), *[scope.excused(excused, frames)] * bool(excused)]
    return {name: keys[name] for name in ("check", "timing", "unchecked")} | {
        "excused": excused
    }, notes


def _compare(wanted: Measurement, counter: ErrorCounter, out: Path) -> bool:
    """Measure at each reference curve's points nearest to the levels."""
    if wanted.snrs or wanted.frames or wanted.signal != Signal.FRAMES:
        raise InputError("REFERENCE gives the points, so SNR, FRAMES and SIGNAL do not apply")
    named = [(name, value) for name in ("link", "a", "g") if (value := getattr(wanted.code, name))]
    curves = levels.read_curves(Path(wanted.reference or ""))
    curves = {nr: curves[nr] for nr in curves if all(getattr(nr, n) == value for n, value in named)}
    if not curves:
        raise InputError(f"{wanted.reference} has no curve of that code")
    pairs = product(curves, levels.LEVELS)
    planned = [(_trial(wanted, nr), levels.crossing(curves[nr], level)) for nr, level in pairs]
    panels = {str(config): {"reference": curve} for config, curve in curves.items()}
    losses = []
    for trial, theirs in planned:
        ours = counter.point(trial, theirs.point.snr_db, wanted.errors)
        panels[str(trial.config)].setdefault(_name(trial), []).append(ours)
        loss, spread = theirs.loss(ours), theirs.spread(ours)
        within = abs(loss) <= TOLERANCE_DB[trial.engine]
        entry = {"code": str(trial.config), "fer": theirs.level, "loss_db": round(loss, 3)}
        losses.append(entry | {"spread_db": round(spread, 3), "passed": within})
        if not wanted.as_json:
            place = f"{trial.config!s:20}FER {theirs.level:.0e} at {theirs.snr_db:5.2f} dB"
            print(f"  {'pass' if within else 'FAIL'}  {place}: {loss:+.3f} +- {spread:.3f} dB")
    passed = all(loss["passed"] for loss in losses)
    more, notes = _checked(planned[0][0], counter)
    output.write(out, panels, "FER", seed=wanted.seed, passed=passed, losses=losses, **more)
    for note in () if wanted.as_json else notes:
        print(note)
    limit = f"within {TOLERANCE_DB[planned[0][0].engine]} dB of {wanted.reference}"
    print(json.dumps(losses) if wanted.as_json else f"{'PASS' if passed else 'FAIL'}: {limit}")
    return passed


def _name(trial: Trial) -> str:
    engine = "RTL" if trial.engine == "rtl" else f"{trial.engine} point"
    over = f", {trial.over}" * (trial.over != BPSK_AWGN)
    name = f"{trial.dut.name} {as_words(trial.dut.chosen)}".strip()
    return f"{name}, {engine}{over}"
