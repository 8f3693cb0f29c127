"""What makes the next run sooner: forked simulators, the order of tests, and cached C++."""

import re
import secrets
from pathlib import Path

import pytest

from helpers import assert_refused, faulty_rtl, polardv
from polar_flow.run import Scheduler, launcher, replay, runners
from polar_flow.tools import Build, toolchain
from polar_tb.core.outcome import Failure, Outcome
from polar_tb.dut import Dut

TINY = {"N": "32", "L": "1", "CRC": "none"}


def test_a_forked_simulator_powers_up_as_a_new_process_would(tmp_path, monkeypatch):
    shown = 'logic [95:0] unset; initial $display("power-up %h", unset); endmodule'
    dut = Dut(
        "unrolled", TINY, faulty_rtl(tmp_path, "unrolled/unrolled_intake.sv", "endmodule", shown)
    )

    def power_up(seed):
        job = replay.job_in(tmp_path, dut, "noise", seed)
        assert launcher.run_job(job).passed
        return re.findall(r"power-up (\w+)", Path(job.folder, runners.LOG).read_text())

    first, server = power_up(1), runners._Verilator.server
    forked = [first, power_up(2), power_up(1)]
    assert runners._Verilator.server is server and forked[0] != forked[1]
    monkeypatch.delattr(runners._Verilator, "start")
    assert [*map(power_up, (1, 2, 1))] == forked


def test_a_test_that_failed_last_time_runs_first(tmp_path, monkeypatch):
    monkeypatch.setattr(toolchain, "cores", lambda: 1)
    tests, order = ("noise", "extremes", "stalls"), []
    jobs = [replay.job_in(tmp_path, Dut("unrolled", TINY), test, 1) for test in tests]
    jobs[2].outcome_file.parent.mkdir(parents=True)
    Outcome(failures=[Failure("llr", 1, 2)]).save(jobs[2].outcome_file)
    Scheduler().simulate(jobs, tmp_path, lambda job, _: order.append(job.test))
    assert order == ["stalls", "noise", "extremes"]


@pytest.mark.long
def test_an_edit_of_one_block_leaves_the_others_compiled(tmp_path, monkeypatch):
    Build.of(Dut("srlist")).ensure()
    monkeypatch.setenv("CCACHE_STATSLOG", str(log := tmp_path / "ccache.log"))
    right = "opposed ? high : low + high"
    wrong = (
        f"opposed ? high ^ {secrets.randbelow(31) + 1} : low + high + {secrets.randbelow(31) + 1}"
    )
    Build.of(Dut("srlist", {}, faulty_rtl(tmp_path, "srlist/srlist_seu.sv", right, wrong))).ensure()
    units = dict(
        re.findall(
            r"# ((?:fast|slow)\d+)\.cpp\n(?:[^#].*\n)*?\w*cache_(hit|miss)\n", log.read_text()
        )
    )
    assert "hit" in {verdict for unit, verdict in units.items() if unit.startswith("fast")}


def test_a_baseline_that_is_no_revision_is_refused():
    done = polardv("bench", "--top=srlist", "--baseline=--output=x")
    assert_refused(done, "BASELINE=--output=x is no revision")
