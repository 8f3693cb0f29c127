"""SIM=: the pyuvm tests on Icarus, and on stand-ins for the simulators that need a licence."""

import json
import os
import shlex
import sys
from dataclasses import replace

import pytest

from helpers import assert_refused, faulty_rtl, passing, polardv, results
from polar_flow.flows import regress
from polar_flow.run import launcher, replay
from polar_flow.tools import icarus, simulators, slang
from polar_tb.dut import Dut

SMALL = {"L": "2", "SMAX": "2", "NMAX": "512"}
SRLIST = "--top=srlist", *(f"--{name.lower()}={value}" for name, value in SMALL.items())
UNROLLED = "--top=unrolled", "--n=32", "--k=20", "--frames=3"
SMOKE_TEST = """
from polar_tb.uvm import BaseTest, BaseVseq, FrameItem, StallConfig

class SmokeVseq(BaseVseq):
    async def body(self):
        await self.send(FrameItem(link="ul", a=20, g=64))
        await self.reset(delay=30)
        self.set_stalls(StallConfig(config=0.2, llr=0.2, result=0.5))
        for link, a, g in ("ul", 12, 32), ("ul", 40, 128), ("dl", 16, 108):
            await self.send(FrameItem(link=link, a=a, g=g))
        await self.drain()
        assert self.probe("u_core.u_trace.node_q").value.is_resolvable

class SmokeTest(BaseTest):
    vseq = SmokeVseq
    probes = ["u_core.u_trace.node_q"]
"""
# It notes its arguments. Called to simulate, it runs Icarus; VCS does that through its output.
STAND_IN = """#!{python}
import json, os, shutil, sys
name, words = os.path.basename(sys.argv[0]), sys.argv[1:]
print(json.dumps([name, *words]), file=open("calls.jsonl", "a"), flush=True)
if os.environ.get("REFUSES") == name:
    sys.exit("no licence is free")
if name == "vcs":
    shutil.copy(sys.argv[0], words[words.index("-o") + 1])
elif name not in ("vlib", "vlog") and "-elaborate" not in words:
    os.environ.pop("GPI_EXTRA", None)
    os.execv({command[0]!r}, {command!r})
"""


def test_icarus_checks_srlist_node_by_node(tmp_path):
    (tests := tmp_path / "smoke.py").write_text(SMOKE_TEST)
    options = "--sim=icarus", f"--extend={tests}", "--test=SmokeTest", f"--out={tmp_path}"
    assert "not checked: RTL assertions, code coverage" in passing("sim", *SRLIST, *options)
    report = results(tmp_path)
    assert report["frames"] == 3 and report["nodes"] > 15 and report["path_metrics"] > 30
    assert report["simulator"] == "icarus" and "RTL assertions" in report["simulator_omits"]
    assert "Running on Icarus" in next(tmp_path.glob("jobs/*/sim.log")).read_text()


@pytest.mark.long
@pytest.mark.parametrize(
    ("wrong", "field"), [("!left_i[p][j]);", "llr"), ("left_i[p][j] ^ 1'bx);", "unknown value")]
)
def test_icarus_fails_on_a_bug_and_so_does_its_replay(tmp_path, wrong, field):
    rtl = faulty_rtl(tmp_path, "unrolled/unrolled_g.sv", "left_i[p][j]);", wrong)
    done = polardv("sim", *UNROLLED, "--sim=icarus", f"--rtl={rtl}", "--out=out", cwd=tmp_path)
    [failure] = results(tmp_path / "out")["failures"]
    assert done.returncode == 1 and failure["field"] == field and "--sim" not in failure["trace"]
    assert "--sim=icarus" in (words := shlex.split(failure["replay"])[1:])
    assert polardv(*words, cwd=tmp_path).returncode == 1
    assert next(tmp_path.glob("out/replay/jobs/*/waves.fst")).stat().st_size


@pytest.mark.long
@pytest.mark.parametrize("chip", [0, 1])
def test_icarus_passes_a_top_with_many_trace_lanes(tmp_path, chip):
    passing("sim", *UNROLLED, "--sim=icarus", f"--chip={chip}", f"--out={tmp_path}")
    assert results(tmp_path)["frames"] == 3 and bool(results(tmp_path)["nodes"]) != chip


def sorter_job(out, simulator):
    return replay.job_in(out, Dut("srlist", SMALL), "sorter", 1, simulator=simulator)


def test_a_run_on_another_simulator_is_no_stored_result_of_verilator(tmp_path):
    job = sorter_job(tmp_path, "icarus")
    assert launcher.run_job(job).passed and regress.stored_outcome(job).passed
    assert not regress.stored_outcome(replace(job, simulator="verilator")).finished


@pytest.fixture
def stand_ins(tmp_path, monkeypatch):
    from cocotb_tools.config import lib_name_path

    program = simulators.build_for(sorter_job(tmp_path, "icarus")).ensure() / icarus.PROGRAM
    command = [*map(str, (icarus.runtime(), "-m", lib_name_path("vpi", "icarus"), program))]
    (folder := tmp_path / "bin").mkdir()
    for name in (name for names in simulators.COMMERCIAL.values() for name in names):
        (folder / name).write_text(STAND_IN.format(python=sys.executable, command=command))
        (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")


@pytest.mark.parametrize(
    ("simulator", "compiler", "parameter"),
    [
        ("questa", "vlog", "-gX=4"),
        ("vcs", "vcs", "-pvalue+polar_partial_sorter/X=4"),
        ("xcelium", "xrun", '"polar_partial_sorter.X=4"'),
    ],
)
def test_it_is_handed_the_whole_design(stand_ins, tmp_path, simulator, compiler, parameter):
    outcome = launcher.run_job(sorter_job(tmp_path, simulator))
    assert outcome.passed, outcome
    lines = next(tmp_path.glob("jobs/*/calls.jsonl")).read_text().splitlines()
    calls = [*map(json.loads, lines)]
    assert any(parameter in call for call in calls) and all(map(all, calls))
    words = " ".join(next(call for call in calls if call[0] == compiler))
    words = words.replace("-incdir ", "+incdir+").replace("-define ", "+define+").split()
    design = [word for word in words if word.startswith(("+inc", "+def")) or word.endswith(".sv")]
    assert "+define+POLAR_TRACE=1" in design
    assert not slang.errors(["--top", "srlist", *design], tmp_path)


@pytest.mark.parametrize("program", ["vlog", "vsim"])
def test_a_tool_that_refuses_gives_no_verdict(stand_ins, tmp_path, monkeypatch, program):
    monkeypatch.setenv("REFUSES", program)
    outcome = launcher.run_job(sorter_job(tmp_path, "questa"))
    assert "sim.log" in outcome.error and not outcome.failures and not outcome.key


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["sim", "--sim=Questa"], "SIM=questa needs vsim, which is not on PATH"),
        (["regress", "--sim=xcelium"], "SIM=xcelium needs xrun, which is not on PATH"),
        (["sim", "--sim=ghdl"], "'verilator', 'icarus', 'questa', 'vcs', 'xcelium'"),
        (["sim", "--sim=icarus", "--test=soak"], "the soak test needs Verilator"),
        (["regress", "--sim=icarus", "--coverage"], "code coverage needs Verilator"),
    ],
)
def test_what_cannot_run_is_refused(tmp_path, options, words):
    more = ["--test=sorter"] * (options == ["sim", "--sim=Questa"])
    done = polardv(*options, *more, "--top=srlist", f"--out={tmp_path}", PATH=str(tmp_path))
    assert_refused(done, words)
