"""Users' tests, through EXTEND: the two examples, and each mistake that a test can make."""

import json
import shlex
import shutil
import textwrap

import pytest

from helpers import ROOT, assert_refused, passing, polardv, results
from polar_flow.coverage import closure
from polar_flow.coverage.testplan import read_plan
from polar_flow.flows import regress
from polar_flow.run import fingerprint
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job
from srlist_bugs import SRLIST

EXAMPLE, MODEM = ROOT / "examples/extension/my_tests.py", ROOT / "examples/passive/modem_test.py"
SMALL = "--top=srlist", "--list=2"
OVERRIDE = "uvm_factory().set_inst_override_by_type"
HEAD = "from pyuvm import uvm_factory\nfrom polar_tb.uvm import *\n"


def outcome(out, test):
    [path] = out.glob(f"jobs/*-{test}-1/outcome.json")
    return json.loads(path.read_text())


def sim(folder, body="await self.send(FrameItem(a=20, g=64))", test="pass", more="", top=SMALL):
    """Run a test whose sequence has that body, which is line 5 of its file."""
    vseq = f"class Vseq(BaseVseq):\n    async def body(self):\n        {body}\n"
    build = f"    def build_phase(self):\n        super().build_phase(); {test}\n"
    text = f"{HEAD}{vseq}class Mine(BaseTest):\n    vseq = Vseq\n{build}{textwrap.dedent(more)}"
    (folder / "mine.py").write_text(text)
    return polardv("sim", *top, "--extend=mine.py", "--test=Mine", "--out=out", cwd=folder)


def failure(folder, done):
    assert done.returncode == 1, done.stdout + done.stderr
    return results(folder / "out")["failures"][0]


def test_the_example_adds_tests_a_covergroup_and_a_driver_from_outside_the_tree(tmp_path):
    shutil.copy(EXAMPLE, copy := tmp_path / "my tests.py")
    options = f"--extend={copy}", "--test=TwoUplinkTest,SlowHostTest", "--verbosity=medium"
    printed = passing("sim", *SMALL, *options, f"--out={tmp_path}")
    assert "covergroup payload: 4 of 4 bins hit" in printed and results(tmp_path)["frames"] == 6
    slow, plain = (outcome(tmp_path, test)["bins"] for test in ("SlowHostTest", "TwoUplinkTest"))
    assert any("LLR gap" in name for name in slow) and plain["pauses: none"] == 2
    assert not any("configuration gap" in name for name in slow)  # Only one driver is replaced.
    log = (tmp_path / "jobs/srlist-L2-TwoUplinkTest-1/sim.log").read_text()
    assert "frame 0 (ul A=512 G=1024) passed in 324 cycles" in log and "[PACKET]" not in log


def test_regress_and_sign_off_plan_the_added_tests_and_count_their_covergroup(tmp_path):
    dut = Dut("srlist", extension=EXAMPLE)
    jobs = regress.plan(dut, range(1, 2), tmp_path, coverage=False)
    assert sum(job.test == "SlowHostTest" for job in jobs) == len(dut.on_each_parameter_set()) + 1
    own = [job for job in jobs if job.test == "SlowHostTest" and not (job.dut.chosen or job.chip)]
    runs = [*zip(own, regress.simulate(own, tmp_path), strict=True)]
    found = closure.measure(read_plan(dut.spec), runs, dut.rtl)
    problems = {entry.id: problem for entry, problem in found.entries}
    assert problems["SlowHostTest"] == "" and problems["TwoUplinkTest"] and not found.illegal_bins
    assert sum(point.name.startswith("payload: ") for point in found.points) == 4
    polardv("signoff", "--top=srlist", f"--extend={EXAMPLE}", "--report-only", f"--out={tmp_path}")
    assert "A short uplink frame can follow a long one." in (tmp_path / "index.html").read_text()


def test_a_test_in_a_parent_design_is_planned_once_with_its_own_parameters(tmp_path):
    jobs = regress.plan(Dut("srlist", extension=MODEM), range(1, 2), tmp_path, coverage=True)
    [job] = [job for job in jobs if job.test == "ModemTest"]
    assert job.dut.chosen == {"L": "2"} and not job.coverage


def test_an_edit_of_the_file_or_of_what_it_imports_makes_its_runs_stale(tmp_path):
    (tmp_path / "mine.py").write_text(f"{HEAD}class Mine(BaseTest):\n  def f(_): import my_helper")
    (tmp_path / "my_helper.py").touch()
    job = Job(Dut("srlist", extension=tmp_path / "mine.py"), "Mine", 1, "")
    keys = {fingerprint.job_key(job)}
    for name in "mine.py", "my_helper.py":
        (tmp_path / name).write_text("# Edited.")
        keys.add(fingerprint.job_key(job))
    assert len(keys) == 3


@pytest.mark.parametrize("bug", [None, "first_metric"])
def test_the_passive_example_passes_and_catches_a_bug(tmp_path, bug):
    done = SRLIST.sim(bug, tmp_path, f"--extend={MODEM}", "--test=ModemTest")
    if not bug:
        assert done.returncode == 0, done.stdout + done.stderr
        assert (results(tmp_path / "out")["frames"], results(tmp_path / "out")["nodes"]) == (40, 80)
        return
    found = failure(tmp_path, done)
    assert (found["frame"], found["position"]) == (0, 16) and "metric" in found["field"]
    replay = shlex.split(found["replay"].replace("--waves=1", ""))[1:]
    assert polardv(*replay, cwd=tmp_path, **SRLIST.variables(bug)).returncode == 1


FLIPS = """
    class Flips(AxisSourceDriver):
        async def drive_beat(self, data, last):
            await super().drive_beat(data ^ 0x80, last)
"""
FLIP = "uvm_factory().set_inst_override_by_type(AxisSourceDriver, Flips, '*.llr_agent.driver')"


def test_the_scoreboard_predicts_from_the_monitors_alone(tmp_path):
    assert failure(tmp_path, sim(tmp_path, test=FLIP, more=FLIPS))["field"] == "input"
    done = sim(tmp_path, test=f"{FLIP}; self.cfg.announce_frames = False", more=FLIPS)
    assert done.returncode == 0 and results(tmp_path / "out")["frames"] == 1


def test_an_item_is_done_only_once_it_has_been_driven(tmp_path):
    body = (
        "seq = AxisPacketSeq.create('s'); seq.data = bytes(24); "
        "await seq.start(self.sequencer.cfg_agent.sequencer); assert False, f'in cycle {cycle()}'"
    )
    more = """
        from polar_tb.uvm.agents.axis.sequencer import AxisPacketSeq
        from polar_tb.uvm.simulator import cycle
    """
    assert failure(tmp_path, sim(tmp_path, body, more=more))["got"].endswith("line 5: in cycle 4")


ILLEGAL = 'G = CoverGroup("mine", CoverPoint(lambda _, f: [f.nr.a], [12], illegal_bins=[20]))'
SEND = "await self.send(FrameItem(a=20, g=64))"


@pytest.mark.parametrize(
    ("changes", "field", "got"),
    [
        ({"body": "pass"}, "frames", "0"),
        ({"body": f"{SEND}; self.uvm_report.error('MINE', 'too late')"}, "uvm_error", "too late"),
        ({"more": ILLEGAL}, "illegal bin", "mine: 20"),
        (
            {"body": "await self.wait(10**9)", "test": "self.cfg.idle_timeout_cycles = 9"},
            "progress",
            "9",
        ),
        ({"body": f"self.set_stalls(StallConfig(result=1)); {SEND}"}, "result", "nothing for"),
    ],
    ids=["no frame", "error", "illegal bin", "endless wait", "no result"],
)
def test_a_test_fails(tmp_path, changes, field, got):
    found = failure(tmp_path, sim(tmp_path, **changes))
    assert found["field"] == field and got in str(found["got"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"body": "await self.send(FrameItem(link='ul', a=5))"}, "line 5: A=5 is illegal on ul"),
        ({"body": "await self.send(FrameItem(a=20, payload=[1]))"}, "must be 20 bits"),
        ({"body": "self.send(FrameItem(a=20, g=64))"}, "never awaited"),
        ({"body": "1 / 0"}, "mine.py, line 5: ZeroDivisionError"),
        ({"test": "self.cfg.set_passive()"}, "through a passive agent"),
        ({"top": ("--top=unrolled",)}, "this build decodes only"),
        ({"more": "class random(BaseTest): pass"}, "already has a test named random"),
        ({"more": ILLEGAL.replace("mine", "crc")}, "already has a covergroup named crc"),
        ({"test": f"{OVERRIDE}(AxisSinkDriver, AxisSinkDriver, 'driver')"}, "matches no component"),
        ({"test": "self.cfg.res_agent.tready = True"}, "line 9: TypeError: tready is a signal"),
        ({"more": "import absent"}, "mine.py, line 10: ModuleNotFoundError"),
        ({"more": "Mine.parent_design = ParentDesign('m', ['m.sv'], 'u')"}, "has no source m.sv"),
    ],
)
def test_a_mistake_is_named_and_leaves_no_verdict(tmp_path, changes, words):
    assert_refused(sim(tmp_path, **changes), words)
    assert not [*(tmp_path / "out").glob("results.*")]


def test_a_file_that_is_missing_or_adds_nothing_is_refused(tmp_path):
    assert_refused(polardv("sim", *SMALL, "--extend=mine.py", cwd=tmp_path), "is not a Python file")
    (tmp_path / "mine.py").write_text(HEAD)
    assert_refused(polardv("sim", *SMALL, "--extend=mine.py", cwd=tmp_path), "has no class")


@pytest.mark.parametrize("cycles", [1, 2])
def test_a_reset_has_a_settable_length_and_tvalid_is_checked_in_it(tmp_path, cycles):
    (tmp_path / "mine.py").write_text(f"""{HEAD}
class Vseq(BaseVseq):
    async def body(self):
        self.set_stalls(StallConfig(result=1))
        {SEND}
        await self.reset(delay=100)
        self.set_stalls(StallConfig())
        {SEND}
class Mine(BaseTest):
    vseq = Vseq
    def build_phase(self):
        super().build_phase()
        self.cfg.reset_cycles = {cycles}
""")
    done = SRLIST.sim("slow_reset", tmp_path, "--extend=mine.py", "--test=Mine")
    assert done.returncode == 2 - cycles, done.stdout + done.stderr
    assert ("result.tvalid in reset" in done.stdout) == (cycles == 1)
