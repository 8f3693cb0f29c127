"""Real sweeps of the downlink at L=2."""

import json
import os
import shlex
import signal
import subprocess
import sys
import time

import psutil
import pytest

from helpers import environment, passing, polardv, results
from polar_flow import cli
from polar_flow.flows.sweep import blocks
from polar_flow.flows.sweep.store import Sweep, standing
from polar_flow.run import result_cache
from polar_flow.signoff import checklist
from polar_flow.signoff.evidence import Swept
from polar_model.errors import InputError
from polar_model.nr.classes import class_map
from polar_tb.dut.configured import Dut
from polar_tb.harness.cpp.process import HarnessKilled
from srlist_bugs import RARE_PAIR, SRLIST

SWEEP = ["sweep", "--top=srlist", "--list=2", "--link=dl"]
CLASSES = 15_746


def stamps(out):
    return {path.name: path.stat().st_mtime_ns for path in out.glob("classes/*/*.json")}


def start(out):
    """Return a sweep in its own process group, once it has stored a few chunks."""
    had = len(stamps(out))
    command = [sys.executable, "-m", "polar_flow", *SWEEP, f"--out={out}"]
    process = subprocess.Popen(
        command,
        env=environment(),
        process_group=0,
        # A job in the background inherits a Ctrl-C that is ignored.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        stderr=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )
    while len(stamps(out)) < had + 3:
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.02)
    return process


def workers(process):
    children = psutil.Process(process.pid).children()
    return [child.pid for child in children if "spawn_main" in " ".join(child.cmdline())]


@pytest.fixture(scope="module")
def sharded(tmp_path_factory):
    """The results of a sweep in two shards, and then of the whole, in one folder."""
    out, reports = tmp_path_factory.mktemp("sharded"), []
    for shard in "1/2", "2/2", "1/1":
        before = stamps(out)
        passing(*SWEEP, f"--shard={shard}", f"--out={out}")
        assert stamps(out).items() >= before.items()
        reports.append(results(out))
    return reports


def test_shards_add_up_to_the_whole(sharded):
    first, second, whole = sharded
    assert [report["complete"] for report in sharded] == [False, True, True]
    assert first["frames"] + second["frames"] == whole["frames"] == CLASSES
    assert first["partial_sums"] + second["partial_sums"] == whole["partial_sums"]
    assert (
        first["links"]["dl"]["pairs_covered"] < whole["links"]["dl"]["pairs_covered"] == 1_133_724
    )


@pytest.mark.long
def test_an_interrupt_a_full_disk_and_a_killed_worker_lose_nothing(
    sharded, tmp_path, monkeypatch, capsys
):
    process = start(tmp_path)
    os.killpg(process.pid, signal.SIGINT)
    assert "Traceback" not in process.communicate()[1] and process.returncode == 130
    kept = stamps(tmp_path)

    def full_disk(path, *_):
        raise OSError(28, "No space left on device", str(path))

    with monkeypatch.context() as patch:
        patch.setattr(result_cache, "write_json", full_disk)
        assert cli.main([*SWEEP, f"--out={tmp_path}"]) == 2
    assert "No space left" in capsys.readouterr().err
    assert stamps(tmp_path) == kept and not (tmp_path / "results.json").exists()

    process = start(tmp_path)
    os.kill(workers(process)[0], signal.SIGKILL)
    assert "Traceback" not in process.communicate()[1] and process.returncode == 0
    assert stamps(tmp_path).items() >= kept.items()
    assert results(tmp_path) == sharded[-1]


@pytest.mark.long
def test_a_bug_that_one_class_triggers_fails_the_sweep_and_the_sign_off_line(tmp_path, monkeypatch):
    pair, rtl = RARE_PAIR, SRLIST.rtl(tmp_path)
    monkeypatch.setenv("FAULT", SRLIST.variables("one_class")["FAULT"])
    done = polardv(*SWEEP, f"--rtl={rtl}", "--out=out", cwd=tmp_path)
    report, classes = results(tmp_path / "out"), class_map("dl")
    assert done.returncode == 1 and not report["passed"] and not report["complete"]
    [failure] = report["failures"]
    assert (failure["frame"], failure["field"]) == (classes.index(pair), "result.payload")
    link = report["links"]["dl"]
    assert link["pairs"] - link["pairs_covered"] == classes.pairs[classes.index(pair)]
    assert json.loads((tmp_path / failure["vectors"]).read_text())["A"] == 77
    replay = shlex.split(failure["replay"].replace("--waves=1", ""))[1:]
    assert polardv(*replay, cwd=tmp_path).returncode == 1

    swept = Swept(
        {}, standing(Sweep(Dut("srlist", {"L": "2"}, rtl), tmp_path / "out", links=("dl",)))
    )
    assert checklist.all_pairs(swept)[0] is False


def test_a_block_sweep_begins_again_when_its_simulator_is_killed(tmp_path, monkeypatch):
    def check(*_):
        if kills.pop():
            raise HarnessKilled
        return []

    monkeypatch.setattr(blocks, "_check", check)
    planned, kills = Sweep(Dut("nr_core"), tmp_path), [True] * 5 + [False, True]
    assert blocks._checked(planned, planned.key, None) == []
    with pytest.raises(InputError, match="keeps being killed"):
        blocks._checked(planned, planned.key, None)
