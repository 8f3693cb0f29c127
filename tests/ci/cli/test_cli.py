"""Bad input gets one clear message and exit status 2."""

import re
import subprocess
import sys

import pytest

from helpers import ROOT, assert_refused, environment, faulty_rtl, polardv
from polar_flow import cli
from polar_flow.cli import base as cli_base
from polar_flow.flows import sim
from polar_flow.tools.build import Build
from polar_model.errors import InputError
from polar_tb.dut import configured
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job
from polar_tb.dut.parameter import Parameter
from polar_tb.dut.registry import load_spec

SIM = "sim --top srlist "


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("", "Missing command"),
        ("sim", "TOP (--top) is needed"),
        ("sim --top viterbi", "unknown TOP 'viterbi'"),
        (SIM + "--list 3", "L=3 is illegal for srlist: use 2, 4, 8"),
        (SIM + "--t 1,2", "T=1,2 is illegal"),
        (SIM + "--llr-w 8 --pm-w 7", "at least LLR_W"),
        (SIM + "--sed 4", "SED is neither an option"),
        (SIM + "--test nope", "unknown TEST 'nope'"),
        (SIM + "--link dl --A 141 --G 432", "A=141 is illegal on dl"),
        (SIM + "--link ul --A 100 --G 110", "G=110 is illegal on ul with A=100"),
        (SIM + "--A 5000", "no legal configuration on any link has A=5000"),
        (SIM + "--link ul --A 512 --G 1024 --nmax 512", "N=1024"),
        (SIM + "--snr nan", "nan is not a number"),
        (SIM + "--frames 0", "'--frames': 0 is not in the range x>=1"),
        (SIM + "--waves yes", "'yes' is not one of '0', '1'"),
        (SIM + "--test noise --frames 3", "only to TEST=random"),
        (SIM + "--vectors absent.jsonl", "cannot read"),
        (SIM + "--rtl .", "no copy of the RTL"),
        (SIM + "--out /dev/null/out", "cannot write to OUT"),
        (SIM + "--rtl=", "--rtl is given an empty value"),
        (SIM + "--list", "requires an argument"),
        ("sweep --top srlist --shard 0/4", "needs i/n"),
        ("sweep --top srlist --link bch --shard 2/2", "SHARD=2/2 is empty"),
        ("regress --since no-such-revision", "SINCE=no-such-revision"),
        ("regress --l 4", "L is not an option of regress"),
        ("sim --top interleaved --list 2", "L=2 is illegal for interleaved"),
        ("sim --top interleaved --graphs 1033", "GRAPHS=1033 is illegal"),
        ("sim --top interleaved --graphs 9", "GRAPHS=9 is illegal"),
        ("sim --top tascl --design D6", "DESIGN=D6 is illegal"),
        ("sim --top tascl --interval 50 --link ul --A 512 --G 1024", "INTERVAL=50 is too short"),
        ("fer --top srlist --link ul --A 40 --snr 1", "a code is needed"),
        ("fer --top srlist --n 100 --k 50 --snr 1", "power of two"),
        ("fer --top srlist --n 128 --k 50 --frames 9", "FRAMES needs SNR"),
        ("study", "STUDY is needed"),
        ("study --STUDY=nope", "unknown STUDY 'nope'; choose from claims"),
        ("synth --json", "JSON applies only with STORAGE=1"),
        ("study --link ul --STUDY=graphs --A 14 --G 256", "has only one graph"),
        ("graphs --link ul --A 14 --G 256", "has only one graph"),
        ("graphs --top srlist", "is a command of interleaved"),
        ("design --n 128 --k 64", "needs a CRC"),
        (SIM + "--positive 1", "describe the file of VECTORS"),
        ("sim --top absent/declaration.py", "there is no declaration"),
        ("decode /dev/zero --top srlist", "is not a JSON Lines"),
        ("encode /dev/zero", "longer than 4,194,304 characters"),
        ("decode - --top srlist --list 64", "L=64 is illegal"),
        ("decode - --top srlist --rnti 0x10000", "0<=x<=65535"),
        ("trace --top srlist --engine model --rtl .", "--rtl needs --engine rtl"),
        ("export --top srlist --frames 99999", "the maximum is 10000"),
        ("cost --top srlist", "needs a parameter to change"),
        ("cost --top srlist --list 2 --part power", "'power' is not one of"),
        ("configs --A 12", "configuration, give all of"),
        ("signoff --reference absent.jsonl", "absent.jsonl"),
        ("encode absent.jsonl", "cannot read absent.jsonl"),
        ("encode a b", "unexpected extra argument (b)"),
    ],
)
def test_bad_arguments(command, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(command.split()) == 2
    printed = capsys.readouterr()
    assert words in printed.err and printed.err.count("\n") == 1 and not printed.out


@pytest.fixture
def parsed(monkeypatch, tmp_path):
    """Return what a command line hands to the flow of `sim`."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("POLARDV_MAKE", raising=False)
    jobs = []
    monkeypatch.setattr(sim, "run", lambda planned, out: jobs.append(planned[0]))
    return lambda *words: jobs[-1] if cli.main(["sim", *words]) == 0 else None


def test_negative_values_and_either_case_are_taken(parsed):
    job = parsed(
        "--TOP=srlist", "--snr", "-2.5", "--A", "12", "--waves", "--LLR_W=5", "--list", "4"
    )
    assert (job.options.snr, job.options.a, job.waves) == (-2.5, 12, True)
    assert job.dut == Dut("srlist", {"LLR_W": "5", "L": "4"})
    assert job.name == "srlist-LLR_W5-L4-random-1"


def test_an_option_that_is_also_a_parameter_sets_it(parsed):
    job = parsed("--top=unrolled", "--link=ul", "--a=12", "--g=26")
    assert job.dut.chosen == {"LINK": "ul", "A": "12", "G": "26"} and job.test == "random"


def test_the_help_groups_the_commands_and_hides_the_folded_ones(capsys):
    assert cli.main(["--help"]) == 0
    listed = re.findall(r"(?m)^  ([a-z]+)  ", printed := capsys.readouterr().out)
    assert {"sim", "study", "synth"} <= {*listed} and not {"storage", "cost", "program"} & {*listed}
    assert "Sign-off:" in printed


def test_rtl_that_does_not_compile_leaves_no_earlier_pass_behind(tmp_path):
    rtl = faulty_rtl(tmp_path, "srlist/srlist_scu.sv", "endmodule", "endmodul")
    (tmp_path / "results.json").write_text('{"passed": true}')
    done = polardv("sim", "--top=srlist", f"--rtl={rtl}", f"--out={tmp_path}")
    assert_refused(done, "srlist/srlist_scu.sv", "syntax error")
    assert not (tmp_path / "results.json").exists()


def test_lint_fails_on_a_warning(tmp_path):
    rtl = faulty_rtl(tmp_path, "srlist/srlist_scu.sv", "endmodule", "logic spare;\nendmodule")
    done = polardv("lint", "--top=srlist", f"--rtl={rtl}")
    assert done.returncode == 1 and "spare" in done.stdout


@pytest.mark.parametrize(("version", "words"), [(None, "not on PATH"), ("5.006", "version 5.006")])
def test_a_missing_or_old_verilator(version, words, tmp_path):
    if version:
        (tmp_path / "verilator").write_text(f"#!/bin/sh\necho Verilator {version} 2023-01-22\n")
        (tmp_path / "verilator").chmod(0o755)
    done = polardv("lint", PATH=str(tmp_path), POLARDV_CACHE=str(tmp_path))
    assert_refused(done, words, "verilator 5.052 or newer")


def test_the_named_compiler_builds_with_its_options(tmp_path, monkeypatch):
    (tmp_path / "mine").write_text('#!/bin/sh\necho "error: mine was given $1" >&2; exit 1\n')
    (tmp_path / "mine").chmod(0o755)
    build = Build.for_job(Job(Dut("srlist"), "sorter", 1, str(tmp_path)))
    build.ensure()  # Which another compiler must not find in the cache.
    for command, words in (f"{tmp_path}/mine -O9", "mine was given -O9"), ("nil++", "names nil"):
        monkeypatch.setenv("POLARDV_CXX", command)
        with pytest.raises(InputError, match=words):
            build.ensure()


def test_starting_imports_nothing_heavy():
    script = "import sys; from polar_flow import cli; cli.main(['--help']); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "numba", "cocotb", "pytest"} & set(loaded)


def test_make_passes_every_variable_of_its_command_line():
    command = ["make", "-n", "-o", "setup", "sim", "TOP=srlist", "OUT=it's here", "TYPO=1"]
    shown = subprocess.check_output(command, cwd=ROOT, env=environment(), text=True)
    for option in "'--TOP=srlist'", r"'--OUT=it'\''s here'", "'--TYPO=1'":
        assert option in shown


def test_under_make_the_environment_gives_what_the_command_knows(parsed, monkeypatch):
    given = {"TOP": "srlist", "A": "40", "SEED": "2", "LLR_W": "5", "RTL": "", "SINCE": "x"}
    for name, value in given.items():
        monkeypatch.setenv(name, value)
    assert parsed("--top=srlist").options.a is None
    monkeypatch.setenv("POLARDV_MAKE", "1")
    job = parsed("--SEED=3")
    assert (job.dut, job.options.a, job.seed) == (Dut("srlist", {"LLR_W": "5"}), 40, 3)


def test_a_cache_with_a_space_in_its_path_is_refused_before_any_install(tmp_path):
    done = polardv("lint", POLARDV_CACHE=str(tmp_path / "my cache"))
    assert_refused(done, "Set POLARDV_CACHE")
    assert not (tmp_path / "my cache/tools").exists()


def test_a_new_option_never_comes_from_the_environment(parsed, monkeypatch):
    for name, value in {"POLARDV_MAKE": "1", "EXTEND": "absent.py", "VERBOSITY": "high"}.items():
        monkeypatch.setenv(name, value)
    job = parsed("--top=srlist")
    assert (job.dut.extension, job.verbosity) == (None, "low")


def test_a_tops_own_parameter_wins_over_a_new_option(parsed, monkeypatch):
    spec = load_spec("srlist")
    more = (Parameter.among(name, "its own", (1, 2), 1) for name in ("EXTEND", "VERBOSITY"))
    spec = spec.changed(parameters=(*spec.rtl.parameters, *more))
    for module in cli_base, configured:
        monkeypatch.setattr(module, "load_spec", lambda _: spec)
    job = parsed("--top=srlist", "--extend=2", "--verbosity=2")
    assert job.dut == Dut("srlist", {"EXTEND": "2", "VERBOSITY": "2"})
