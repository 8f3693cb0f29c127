"""How sign-off measures a loss, times its steps and orders them."""

import threading
from dataclasses import replace
from math import inf
from types import SimpleNamespace

import numpy as np
import pytest

from helpers import faulty_rtl
from polar_flow import cli
from polar_flow.flows import formal
from polar_flow.signoff import checklist, evidence, rates, stopwatch
from polar_flow.signoff.checklist import Item
from polar_flow.signoff.steps import Steps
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


def test_a_step_adds_up_its_runs_until_the_sources_change(tmp_path):
    def seconds(dut, **steps):
        watch, pool = (
            stopwatch.Stopwatch(dut, tmp_path),
            SimpleNamespace(cpu_seconds=7, chain_seconds=5),
        )
        for name, cpu in steps.items():
            with watch.step(name, pool):
                pool.cpu_seconds, pool.chain_seconds = (
                    pool.cpu_seconds + cpu,
                    pool.chain_seconds + cpu / 2,
                )
        return {name: (step["cpu"], step["chain"]) for name, step in watch.seconds().items()}

    edited = Dut(
        "srlist", rtl_copy=faulty_rtl(tmp_path, "srlist/srlist.sv", "endmodule", "endmodule ")
    )
    assert seconds(Dut("srlist"), sweeps=10, faults=0) == {"sweeps": (10, 5)}
    assert seconds(Dut("srlist"), sweeps=4, faults=2) == {"sweeps": (14, 7), "faults": (2, 1)}
    assert seconds(edited, faults=6) == {"faults": (6, 3)}


def test_an_early_failure_is_told_while_the_later_steps_wait(tmp_path, monkeypatch, capsys):
    told, priorities = threading.Event(), {}

    def early(steps, *arguments):
        arguments[-1].cpu_seconds += 1
        priorities["early"] = arguments[-1].priority

    def late(steps, pool):
        priorities["late"] = pool.priority
        assert told.wait(60)
        raise InputError("a later step failed")

    def judge(found, limits):
        statuses = (7, "FAIL"), (10, "FAIL"), (13, "pass"), (20, "not run")
        yield from (Item(found, line, "item", "", "seen", status) for line, status in statuses)
        told.set()

    for name in "_quick_checks", "_regression", "_mutants", "_rates":
        monkeypatch.setattr(Steps, name, early)
    for name in "_chip", "_regression_and_named_mutants", "_sweeps":
        monkeypatch.setattr(Steps, name, late)
    monkeypatch.setattr(formal, "prove", lambda *_: None)
    monkeypatch.setattr(evidence, "gather", lambda dut, *_: dut.name)
    monkeypatch.setattr(checklist, "judge", judge)
    assert cli.main(["signoff", "--top=unrolled", f"--out={tmp_path}"]) == 2
    lines = [line for line in capsys.readouterr().err.splitlines() if "done in" not in line]
    assert lines[0] == "FAIL    unrolled  7 item: seen" and priorities["early"] > priorities["late"]
    assert lines[1:] == ["unrolled, sweeps: a later step failed", "polardv: a later step failed"]
