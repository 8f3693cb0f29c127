"""How sign-off measures a loss, times its steps and orders them."""

from dataclasses import replace
from math import inf
from types import SimpleNamespace

import numpy as np
import pytest

from polar_flow import cli
from polar_flow.signoff import checklist, evidence, rates, stopwatch
from polar_flow.signoff.checklist import Item
from polar_model.decoding.error_rate import Point, threshold
from polar_model.errors import InputError
from polar_tb.dut.configured import Dut


class Curves:
    """A counter whose rate falls tenfold in 1 dB, and comes `loss_db` later in fixed point."""

    def __init__(self, loss_db):
        self.loss_db = loss_db

    def point(self, trial, snr_db, errors, frames=0):
        late = self.loss_db * (trial.engine == "fixed")
        fer = 0.1 * 10 ** (threshold(trial.config) + late - snr_db)
        frames = frames if errors == inf else round(errors / fer)
        return Point(snr_db, frames, round(frames * fer))

    def by_chunk(self, trial, snr_db, frames):
        """Each error has a chunk of its own, and the two share four fifths of their errors."""
        errors = self.point(trial, snr_db, inf, frames).frame_errors
        shared = self.point(replace(trial, engine="floating"), snr_db, inf, frames).frame_errors
        first = shared // 5 * (trial.engine == "fixed")
        return [int(first <= chunk < first + errors) for chunk in range(2 * shared)]


@pytest.mark.parametrize(
    ("loss_db", "errors", "passes"),
    [
        (0.02, 100, True),
        (-0.02, 100, True),
        (0.08, 1600, True),
        (0.098, 3200, False),  # The estimate is within the limit, and its interval is not.
        (0.3, 100, False),
    ],
)
def test_a_loss_is_judged_by_its_interval_on_the_same_frames(loss_db, errors, passes):
    losses = rates.losses(Dut("srlist"), Curves(loss_db), 0.1)
    assert len(losses) == 6 and rates.judge_losses(losses, 0.1)[0] is passes
    for loss in losses:
        assert loss.db == pytest.approx(loss_db, abs=0.01)
        assert loss.fixed.frames == loss.floating.point.frames
        assert min(loss.fixed.frame_errors, loss.floating.point.frame_errors) == errors


def test_nine_of_ten_paired_intervals_hold_the_true_ratio():
    rng, held = np.random.default_rng(1), 0
    for _ in range(1000):
        both, first, second = rng.poisson([[0.4], [0.1], [0.25]], (3, 200))
        first, second = (both + first).tolist(), (both + second).tolist()
        error = np.log(sum(second) / sum(first) / 1.3)
        held += abs(error) <= 1.645 * rates.paired_deviation(first, second)
    assert 870 <= held <= 930


def test_a_loss_at_the_limit_passes_one_of_its_six_looks_once_in_twenty():
    sizes = 2 ** np.arange(6)
    sums = np.random.default_rng(1).normal(size=(20_000, 32)).cumsum(axis=1)[:, sizes - 1]
    assert 0.04 < (sums / np.sqrt(sizes) < -rates.LOOK_DEVIATIONS).any(axis=1).mean() < 0.055


def test_a_step_adds_up_its_runs_until_its_own_sources_change(tmp_path, monkeypatch):
    clock = iter(range(0, 1000, 10))
    monkeypatch.setattr(stopwatch, "time", SimpleNamespace(monotonic=lambda: next(clock)))

    def walls(running=True, **steps):
        watch = stopwatch.Stopwatch(tmp_path, running)
        for name, sources in steps.items():
            with watch.step(name, sources):
                pass
        return [step["wall"] for step in watch.seconds.values()]

    assert walls(sweeps="a", faults="a") == [10, 10]
    assert walls(sweeps="a", faults="b") == [20, 10]
    assert walls(running=False, sweeps="a", faults="b") == [20, 10]


def test_every_top_is_warned_of_before_any_long_step(tmp_path, monkeypatch, capsys):
    def gather(top, out, reference, cluster, long_steps, limits):
        if long_steps:
            raise InputError("a long step began")
        return top.name

    def judge(name, limits):
        statuses = (7, "FAIL"), (10, "FAIL"), (13, "pass"), (20, "not run")
        return [Item(name, line, "item", "", "seen", status) for line, status in statuses]

    monkeypatch.setattr(evidence, "gather", gather)
    monkeypatch.setattr(checklist, "judge", judge)
    assert cli.main(["signoff", f"--out={tmp_path}"]) == 2
    *warnings, last = capsys.readouterr().err.splitlines()
    tops = "fastssc", "interleaved", "nr_core", "srlist", "tascl", "unrolled"
    assert warnings[:6] == [f"FAIL    {top}  7 item: seen" for top in tops]
    assert warnings[6:] == [f"{top} is left out: a long step began" for top in tops[:-1]]
    assert "a long step began" in last
