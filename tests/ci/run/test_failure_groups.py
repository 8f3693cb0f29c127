"""One bug makes one group of failures, and bugs that show in different ways make several."""

import pytest

from polar_flow.run import launcher, replay, results
from polar_tb.core.outcome import WRONG_INSIDE, Failure, Outcome
from polar_tb.dut import Dut
from srlist_bugs import MISTAKES

TOP = Dut("srlist")


def at_node(field, kind="REP", got=1):
    return Failure(field, 0, got, 0, "a code", 3, 0, 8, kind, cycle=9)


def at_port(field, got=1):
    return Failure(field, 0, got, 0, "a code", cycle=9)


def assertion(name):
    return Failure("assertion", "none to fail", f"srlist.u_core.{name} (core.sv:7)", cycle=9)


def groups(out, **runs):
    """A run whose name starts with `chip_` is on the chip's build."""
    jobs = [
        replay.job_in(out, TOP, name.removeprefix("chip_"), 1, chip=name.startswith("chip_"))
        for name in runs
    ]
    _, failures = replay.gather(jobs, [Outcome(failures=found) for found in runs.values()], out)
    return results.grouped(failures)


def test_the_symptoms_of_a_wrong_sum_are_one_group_led_by_a_node(tmp_path):
    [group] = groups(
        tmp_path,
        chip_random=[at_port("result.passing")],
        chip_noise=[at_port("cycles")],
        scu=[Failure("stage 3: llr", "0x1", "0x2", element=0, cycle=4)],
        sparse=[assertion("one_a")],
        random=[at_node("llr"), assertion("one_a")],
        noise=[at_node("llr", "SPC")],
        stalls=[at_node("path_metric", "R1"), at_node("path_metric", "R1")],
    )
    assert group.startswith(f"FAIL srlist-random-1 and 7 more like it ({WRONG_INSIDE})")
    assert "llr (3)" in group and "path_metric in R1 nodes (1)" in group


def test_a_hang_is_one_group_with_or_without_a_trace(tmp_path):
    hangs = {"random": [at_node("record", got="nothing")], "noise": [at_port("progress")]}
    [group] = groups(tmp_path, chip_stalls=[at_port("result", "nothing for 9 cycles")], **hangs)
    assert "(the decoder hangs)" in group


@pytest.mark.parametrize(
    "other",
    [
        {"noise": [at_port("cycles")]},
        {"noise": [at_port("result.crc_ok")]},
        {"noise": [at_port("result.stall")]},
        {"noise": [at_node("record", got="nothing")]},
        {"noise": [assertion("one_a")]},
        {"chip_noise": [at_port("result.payload")]},  # The same frames pass with a trace.
        {"chip_random": [Failure("lint", "no such warning", "LATCH")]},
    ],
    ids=lambda other: "-".join(f"{name}-{found[0].field}" for name, found in other.items()),
)
def test_a_second_bug_has_a_group_of_its_own(tmp_path, other):
    assert len(groups(tmp_path, random=[at_node("llr")], **other)) == 2


@pytest.mark.long
@pytest.mark.parametrize("bug", MISTAKES.faults)
def test_a_bug_in_the_rtl(tmp_path, monkeypatch, bug):
    monkeypatch.setenv("FAULT", MISTAKES.variables(bug)["FAULT"])
    dut, out = Dut("srlist", {"L": "2"}, MISTAKES.rtl(tmp_path)), tmp_path / "out"
    tests = ("directed", False), ("random", False), ("extremes", False), ("extremes", True)
    jobs = [replay.job_in(out, dut, test, 1, chip=chip) for test, chip in tests]
    _, failures = replay.gather(jobs, [*map(launcher.run_job, jobs)], out)
    assert len(failures) > 2 and len(results.grouped(failures)) == 1
