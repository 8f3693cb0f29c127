"""Two runs in one folder, and runs that are interrupted or killed."""

import os
import secrets
import signal
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from helpers import ROOT, environment, faulty_rtl, results
from polar_flow.util import out_folder

TINY = "--top=unrolled", "--n=32", "--list=1"


def start(*arguments, cwd):
    return subprocess.Popen(
        [sys.executable, "-m", "polar_flow", *arguments],
        cwd=cwd,
        env=environment(),
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )


def family_once_it_has(process, name):
    while True:
        assert process.poll() is None, process.stdout.read()
        with suppress(psutil.NoSuchProcess):
            family = psutil.Process(process.pid).children(recursive=True)
            if name in [member.name() for member in family]:
                return family
        time.sleep(0.02)


def assert_all_end(family):
    def lives(member):
        with suppress(psutil.NoSuchProcess):
            return member.is_running() and member.status() != psutil.STATUS_ZOMBIE

    for _ in range(100):
        if not any(map(lives, family)):
            return
        time.sleep(0.1)
    raise AssertionError([member.name() for member in family if lives(member)])


@pytest.mark.long
def test_an_interrupted_build_leaves_nothing_and_two_runs_then_share_one(tmp_path):
    mark = f"logic mark_{secrets.token_hex(4)} /*verilator public_flat_rd*/; endmodule"
    rtl = faulty_rtl(tmp_path, "unrolled/unrolled_intake.sv", "endmodule", mark)
    command = "sim", *TINY, f"--rtl={rtl}", "--test=directed,noise"
    for ending, status in (signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL):
        family = family_once_it_has(process := start(*command, cwd=tmp_path), "make")
        os.kill(process.pid, ending)
        assert "Traceback" not in process.communicate()[0] and process.returncode == status
        assert_all_end(family)

    runs = [start(*command, *out, cwd=tmp_path) for out in ([], [], ["--out=apart"])]
    printed = "".join(run.communicate()[0] for run in runs)
    assert [run.returncode for run in runs] == [0, 0, 0], printed
    assert printed.count("building") == 1 and printed.count("waiting for another run") == 1
    assert results(tmp_path / "out/sim-unrolled") == results(tmp_path / "apart")


@pytest.mark.parametrize(
    ("command", "simulator"),
    [
        (["sim", *TINY, "--frames=1000000"], "cocotb"),
        (["sweep", "--top=srlist", "--list=2"], "native"),
    ],
    ids=["sim", "sweep"],
)
def test_a_run_that_is_killed_leaves_no_simulator(command, simulator, tmp_path):
    family = family_once_it_has(process := start(*command, cwd=tmp_path), simulator)
    process.kill()
    assert_all_end(family)
    assert not [*tmp_path.rglob("results.json")]


def test_ending_make_alone_ends_the_run(tmp_path):
    (program := tmp_path / ".venv/bin/polardv").parent.mkdir(parents=True)
    program.write_text("#!/bin/sh\nexec sleep 30\n")
    program.chmod(0o755)
    command = ["make", "-f", ROOT / "Makefile", "-o", "setup", "sim"]
    process = subprocess.Popen(command, cwd=tmp_path, env=environment(), stdout=subprocess.PIPE)
    family = family_once_it_has(process, "sleep")
    process.terminate()
    assert_all_end(family)


def test_the_generator_waits_for_its_folder(tmp_path):
    with out_folder.locked(tmp_path, "design.json"):
        process = start("generate", *TINY[1:], "--out=.", cwd=tmp_path)
        assert "waiting for another run" in process.stdout.readline()
        assert not (tmp_path / "Makefile").exists()
    assert process.wait() == 0 and (tmp_path / "Makefile").exists()


@pytest.mark.parametrize(
    ("command", "held"),
    [
        (["sweep", "--top=srlist", "--link=bch"], "sweep-srlist-1-of-1"),
        (["signoff", "--top=srlist", "--report-only"], "formal.json"),
    ],
)
def test_a_long_command_waits_for_another_that_shares_its_work(tmp_path, command, held):
    with out_folder.locked(tmp_path, held):
        process = start(*command, "--out=.", cwd=tmp_path)
        line = process.stdout.readline()
        process.terminate()
        process.wait()
    assert "waiting for another run" in line and held in line


@pytest.mark.parametrize("victim", ["run", "worker"])
def test_the_forked_workers_of_fer_end_with_the_run_and_it_with_them(victim, tmp_path):
    process = start(
        "fer", "--top=srlist", "--link=ul", "--a=32", "--g=64", "--snr=12", cwd=tmp_path
    )
    while not [*tmp_path.rglob("counts/*.json")]:
        assert process.poll() is None
        time.sleep(0.1)
    family = psutil.Process(process.pid).children()
    (process if victim == "run" else next(p for p in family if "fer" in p.cmdline())).kill()
    assert_all_end(family)
    if victim == "worker":
        assert "finished results are kept" in process.communicate()[0] and process.returncode == 2
