"""A fault of the machine ends with exit 2 and its cause, and the user's settings do no harm."""

import os
import shlex
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from helpers import ROOT, assert_refused, environment, faulty_rtl, polardv, results
from polar_flow.run import launcher, replay, runners
from polar_flow.run import results as reports
from polar_flow.tools.build import Build
from polar_model.util import cache
from polar_tb.core.outcome import Failure
from polar_tb.dut.configured import Dut

SMALL = "sim", "--top=srlist", "--list=2", "--test=wrong_rnti"


def make(folder, *words, **variables):
    """Run the Makefile in a folder whose `polardv` is this interpreter's."""
    (program := folder / ".venv/bin/polardv").parent.mkdir(parents=True, exist_ok=True)
    program.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m polar_flow "$@"\n')
    program.chmod(0o755)
    command = ["make", "-f", ROOT / "Makefile", "-o", "setup", *words]
    options = {"cwd": folder, "env": environment(**variables), "errors": "replace"}
    return subprocess.run(command, capture_output=True, **options)


@pytest.mark.long
def test_coverage_is_measured_through_make(tmp_path):
    example = f"TOP={ROOT / 'examples/plain_sc'}"
    done = make(tmp_path, "regress", example, "COVERAGE=1", "SEEDS=1", "SHARD=1/40", WAVES="")
    assert done.returncode == 0 and "coverage of plain_sc" in done.stdout, done.stdout + done.stderr
    assert "has not run here" in done.stdout and "does not exist" not in done.stdout


@pytest.mark.parametrize(("typed", "folder"), [("a$HOME", "a$HOME"), ("a$$x é", "a$x é")])
def test_out_is_taken_as_typed_in_any_locale(tmp_path, typed, folder):
    plain = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "x": "y"}
    theirs = {"WAVES": "", "COCOTB_TEST_FILTER": "none", "RANDOM_SEED": "no", "GUI": ""}
    words = "sim", "TOP=srlist", "L=2", "TEST=wrong_rnti", f"OUT={typed}"
    done = make(tmp_path, *words, **plain, **theirs)
    assert done.returncode == 0, done.stdout + done.stderr
    assert {path.name for path in tmp_path.iterdir()} == {".venv", folder}
    assert results(tmp_path / folder)["passed"] and (tmp_path / folder / "results.xml").exists()


def test_a_replay_under_make_keeps_its_dollars(monkeypatch):
    monkeypatch.setenv("POLARDV_MAKE", "1")
    assert replay.command("sim", {"OUT": "a$(x)"}) == "make sim 'OUT=a$$(x)'"


def test_a_temporary_folder_with_a_space_is_refused(tmp_path):
    (folder := tmp_path / "a b").mkdir()
    assert_refused(polardv(*SMALL, cwd=tmp_path, TMPDIR=str(folder)), "TMPDIR", "space")


def test_a_verilator_without_its_perl_modules_is_named(tmp_path):
    (program := tmp_path / "verilator").write_text(
        '#!/bin/sh\necho "Can\'t locate FindBin.pm in @INC (perl 5.36)" >&2; exit 2'
    )
    program.chmod(0o755)
    done = polardv(*SMALL, cwd=tmp_path, PATH=f"{tmp_path}:{os.environ['PATH']}")
    assert_refused(done, "Perl", "FindBin.pm")


@pytest.fixture
def job(tmp_path):
    return replay.job_in(tmp_path, Dut("srlist", {"L": "2"}), "wrong_rnti", 1)


def test_a_python_without_a_shared_library_gives_no_verdict(job, monkeypatch):
    monkeypatch.setattr(runners, "find_libpython", lambda: None)
    outcome = launcher.run_job(job)
    assert "no shared library" in outcome.error and not outcome.failures and not outcome.key


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("kill -9 $$", "killed by SIGKILL"),
        ("echo std::bad_alloc; kill -6 $$", "out of memory"),
        ("exec sleep 60", "POLARDV_TIMEOUT"),
    ],
)
def test_a_simulator_that_the_machine_stops_gives_no_verdict(job, monkeypatch, script, cause):
    (program := (folder := Path(job.folder).parents[1]) / "cocotb").write_text(
        f"#!/bin/sh\n{script}"
    )
    program.chmod(0o755)
    monkeypatch.setattr(Build, "ensure", lambda _: folder)
    monkeypatch.setenv("POLARDV_TIMEOUT", "2")
    outcome = launcher.run_job(job)
    assert cause in outcome.error and not outcome.failures and not outcome.key


def test_a_disk_whose_clock_is_behind_kills_no_simulator(job, monkeypatch):
    (program := (folder := Path(job.folder).parents[1]) / "cocotb").write_text(
        "#!/bin/sh\nfor n in $(seq 20); do touch -d @$n .; sleep 0.25; done; touch ended"
    )
    program.chmod(0o755)
    monkeypatch.setenv("POLARDV_TIMEOUT", "3")
    assert not launcher.simulate(job, folder / "cocotb", "none").hung
    assert Path(job.folder, "ended").exists()


def test_a_read_only_cache_is_read_and_new_entries_go_elsewhere(tmp_path, monkeypatch):
    (old := tmp_path / "cache/builds/old").mkdir(parents=True)
    monkeypatch.setenv("POLARDV_CACHE", str(tmp_path / "cache"))
    monkeypatch.setattr(cache.tempfile, "tempdir", str(tmp_path))
    monkeypatch.setattr(cache.tempfile, "TemporaryFile", lambda **_: (old / "no/file").touch())
    assert cache.cache_entry("builds", "old") == old
    assert cache.cache_entry("builds", "new") == tmp_path / f"polar-dv-{os.getuid()}/builds/new"


def test_fatal_is_quoted_and_the_junit_file_has_a_replay(tmp_path):
    fatal = 'always_ff @(posedge clk_i) if (rst_ni && res_tvalid_o) $fatal(1, "bell %c", 7);'
    rtl = faulty_rtl(tmp_path, "unrolled/unrolled_outlet.sv", "endmodule", f"{fatal}\nendmodule")
    options = "--top=unrolled", "--n=32", "--test=directed", f"--rtl={rtl}", f"--out={tmp_path}"
    done = polardv("sim", *options)
    assert done.returncode == 1 and "bell" in done.stdout and "a crash" not in done.stdout
    [failure] = ElementTree.parse(tmp_path / "results.xml").iter("failure")
    assert "bell" in failure.text and "replay: polardv sim --top=unrolled" in failure.text


def test_our_own_junit_file_holds_any_text(tmp_path):
    failure = Failure("run", "<&>", "\x1b[31m\x00é", replay="polardv sim")
    reports.write_junit(tmp_path, {"a\x07": [failure]})
    [found] = ElementTree.parse(tmp_path / "results.xml").iter("failure")
    assert all(part in found.text for part in ("<&>", "#x1B[31m#x00é", "replay: polardv sim"))


def test_least_forks_above_the_limit_are_warned_of():
    command = "decode", "--top=interleaved", "--t=2,2,2"
    assert (
        "LEAST=1,3,2 is above T=2,2,2" in polardv(*command, "--least=1,3,2", "-", stdin="").stderr
    )
    assert "LEAST" not in polardv(*command, "--least=2,2,2", "-", stdin="").stderr
