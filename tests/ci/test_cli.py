"""Bad input gets one clear message and exit status 2."""

import subprocess
import sys

import pytest

from helpers import ROOT, assert_refused, environment, faulty_rtl, polardv
from polar_flow import cli
from polar_flow.build import Build
from polar_model.errors import InputError
from polar_tb.job import Job

SIM = "sim --top srlist "


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("", "required"),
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
        (SIM + "--snr nan", "--snr: needs a number"),
        (SIM + "--frames 0", "--frames: needs a whole number from 1"),
        (SIM + "--waves yes", "needs 0 or 1"),
        (SIM + "--test noise --frames 3", "only to TEST=random"),
        (SIM + "--vectors absent.jsonl", "cannot read"),
        (SIM + "--rtl .", "no copy of the RTL"),
        (SIM + "--out /dev/null/out", "cannot write to OUT"),
        (SIM + "--rtl=", "--rtl is given an empty value"),
        (SIM + "--list", "needs a value"),
        ("sweep --top srlist --shard 0/4", "needs i/n"),
        ("sweep --top srlist --link bch --shard 2/2", "SHARD=2/2 is empty"),
        ("regress --since no-such-revision", "SINCE=no-such-revision"),
        ("regress --l 4", "regress does not take"),
        ("sim --top interleaved --list 2", "L=2 is illegal for interleaved"),
        ("sim --top interleaved --graphs 1033", "GRAPHS=1033 is illegal"),
        ("sim --top interleaved --graphs 9", "GRAPHS=9 is illegal"),
        ("sim --top tascl --design D6", "DESIGN=D6 is illegal"),
        ("sim --top tascl --interval 50 --link ul --A 512 --G 1024", "INTERVAL=50 is too short"),
        ("fer --top srlist --link ul --A 40 --snr 1", "a code is needed"),
        ("fer --top srlist --n 100 --k 50 --snr 1", "power of two"),
        ("fer --top srlist --n 128 --k 50 --frames 9", "FRAMES needs SNR"),
        ("graphs --link ul --A 14 --G 256", "has only one graph"),
        ("graphs --top srlist", "is a command of interleaved"),
        ("design --n 128 --k 64", "needs a CRC"),
        (SIM + "--positive 1", "describe the file of VECTORS"),
        ("sim --top absent/declaration.py", "there is no declaration"),
        ("decode /dev/zero --top srlist", "is none of JSON Lines"),
        ("encode /dev/zero", "longer than 4,194,304 characters"),
        ("decode - --top srlist --list 64", "L=64 is illegal"),
        ("decode - --top srlist --rnti 0x10000", "from 0 to 65535"),
        ("trace --top srlist --engine model --rtl .", "--rtl needs --engine rtl"),
        ("export --top srlist --frames 99999", "the most is 10000"),
        ("cost --top srlist", "needs a parameter to change"),
        ("cost --top srlist --list 2 --part power", "unknown PART"),
        ("configs --A 12", "needs all of"),
        ("signoff --reference absent.jsonl", "absent.jsonl"),
        ("encode absent.jsonl", "cannot read absent.jsonl"),
        ("encode a b", "encode does not take b"),
    ],
)
def test_bad_arguments(command, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert cli.main(command.split()) == 2
    printed = capsys.readouterr()
    assert words in printed.err and printed.err.count("\n") == 1 and not printed.out


def test_negative_values_and_either_case_are_taken():
    args = cli.parse(["sim", "--TOP=srlist", "--snr", "-2.5", "--A", "12", "--LLR_W=5", "--waves"])
    assert (args.snr, args.a, args.waves, args.parameters) == (-2.5, 12, True, {"LLR_W": "5"})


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
    build = Build.of(Job("srlist", {}, "sorter", 1, str(tmp_path)))
    build.ensure()  # Which another compiler must not find in the cache.
    for command, words in (f"{tmp_path}/mine -O9", "mine was given -O9"), ("nil++", "names nil"):
        monkeypatch.setenv("POLARDV_CXX", command)
        with pytest.raises(InputError, match=words):
            build.ensure()


def test_starting_imports_nothing_heavy():
    script = (
        "import sys; from polar_flow import cli; cli.parse(['encode', '-']); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "numba", "cocotb", "pytest"} & set(loaded)


def test_make_passes_every_variable_of_its_command_line():
    command = ["make", "-n", "-o", "setup", "sim", "TOP=srlist", "OUT=it's here", "TYPO=1"]
    shown = subprocess.check_output(command, cwd=ROOT, env=environment(), text=True)
    for option in "'--TOP=srlist'", r"'--OUT=it'\''s here'", "'--TYPO=1'":
        assert option in shown


def test_under_make_the_environment_gives_what_the_command_knows(monkeypatch):
    given = {"TOP": "srlist", "A": "40", "SEED": "2", "LLR_W": "5", "RTL": "", "SINCE": "x"}
    for name, value in given.items():
        monkeypatch.setenv(name, value)
    monkeypatch.delenv("POLARDV_MAKE", raising=False)
    assert cli.parse(["sim", "--top=srlist"]).a is None
    monkeypatch.setenv("POLARDV_MAKE", "1")
    args = cli.parse(["sim", "--SEED=3"])
    assert (args.top, args.a, args.seed, args.rtl) == ("srlist", 40, 3, None)
    assert args.parameters == {"LLR_W": "5"}


def test_a_cache_with_a_space_in_its_path_is_refused_before_any_install(tmp_path):
    done = polardv("lint", POLARDV_CACHE=str(tmp_path / "my cache"))
    assert_refused(done, "Set POLARDV_CACHE")
    assert not (tmp_path / "my cache/tools").exists()
