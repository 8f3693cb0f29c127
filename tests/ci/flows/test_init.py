"""`polardv init`."""

import re
import runpy
import shlex

import pytest

from helpers import ROOT, passing, polardv, results
from polar_flow import cli

EXAMPLE = ROOT / "examples/small_list"
ODD = ROOT / "tests/tb/adapters/odd_cores.sv"
PINS = "input clk, input rst, input start, input [191:0] llr, output done, output [15:0] bits"
CODE = "--n 32 --k 16 --l 1"


@pytest.fixture
def init(tmp_path, monkeypatch, capsys):
    """Run it on a module with these ports, or on files. Return the declaration or the error."""
    monkeypatch.chdir(tmp_path)

    def run(source, options, status=0):
        if isinstance(source, str):
            (tmp_path / "core.sv").write_text(f"module core #(W = 6) (\n{source});\nendmodule\n")
        files = ["core.sv"] if isinstance(source, str) else map(str, source)
        assert cli.main(["init", *files, *shlex.split(options)]) == status, capsys.readouterr().err
        if status:
            assert not (tmp_path / "declaration.py").exists()
            return capsys.readouterr().err
        assert runpy.run_path("declaration.py")["TOP"].settings({}) == {}
        return (tmp_path / "declaration.py").read_text()

    return run


def has(text, arguments):
    wanted = re.split(r" (?=\w+=)", arguments)
    return all(re.search(rf"\W{re.escape(one)}[,)]", text) for one in wanted)


@pytest.mark.parametrize(
    ("sources", "options"),
    [
        ([EXAMPLE / "small_list.sv", EXAMPLE / "small_pins.sv"], "--n 32 --k 16 --crc crc6 --l 2"),
        *(
            pytest.param(*case, marks=pytest.mark.long)
            for case in [
                ([EXAMPLE / "*.sv"], "--module small_axis --n 64 --l 2"),
                ([ROOT / "examples/plain_sc/*.sv"], "--l 1"),
                ([EXAMPLE / "small_list.sv", ODD], "--module odd_axis --l 1"),
                (
                    [EXAMPLE / "small_list.sv", ODD],
                    "--module odd_arrays --n 16 --mask 0x17f --l 1 --starts held --output codeword",
                ),
            ]
        ),
    ],
)
def test_what_it_writes_passes(init, tmp_path, sources, options):
    assert len(init(sources, options).splitlines()) < 40
    passing("sim", "--top=.", "--test=noiseless", "--out=out", cwd=tmp_path)
    assert results(tmp_path / "out")["frames"] > 40


@pytest.mark.parametrize(
    ("ports", "options", "arguments"),
    [
        (PINS, CODE, 'reset_level=1 start="start" llr_width=6 llrs_per_beat=32 output="info"'),
        (PINS.replace("rst", "nRST"), CODE, 'reset="nRST" reset_level=0'),
        (
            PINS.replace("[191:0]", "[0:32*W-1]"),
            f"{CODE} --set W=7",
            'llr_width=7 llr_first="high"',
        ),
        (PINS.replace("15:0", "31:0"), "--n 32 --mask 0xff --l 1", 'output="leaves" frozen=0xff'),
        (PINS.replace("15:0", "19:0"), CODE, 'output="info" bits_width=20'),
        (PINS.replace("15:0", "0:19"), CODE, 'bits_per_beat=20 bits_first="high"'),
        (PINS + ", output out_valid", f"{CODE} --pins done=done", 'done="done"'),
        (
            PINS + ", output v",
            f"{CODE} --output leaves --pins bits_valid=v",
            'bits_valid="v" bits_per_beat=16',
        ),
        (PINS + ", input [31:0] frozen, output busy", "--k 16 --l 1", 'ready="!busy"'),
        (
            PINS + ", input en, output [3:0] debug",
            f"{CODE} --tie en=1",
            'tied={"en": "1", "debug": ""}',
        ),
        (PINS.replace("start", "x"), f"{CODE} --pins start=x", 'start="x"'),
        (
            "input clk, reset, input_ready, input [7:0] LLR, output output_ready, output [3:0] u",
            "--n 8 --k 4 --l 1",
            'start="input_ready" done="output_ready" llr_width=8 llrs_per_beat=1',
        ),
        (
            "input clk_i, rst_ni, valid_i, input [31:0][6:0] LLR_i, output [31:0] decoded_o, "
            "output ready_o",
            CODE,
            'reset_level=0 llr_valid="valid_i" done="ready_o" llr_width=7',
        ),
        (
            "input clk, rst_n, in_valid_i, out_ready_i, input [11:0] in_data_i, "
            "output in_ready_o, out_valid_o, out_data_o, out_last_o",
            f"{CODE} --llr-width 6",
            'llr="in_{bare}_{io}" llrs_per_beat=2 bits_per_beat=1 without=["in_last_i"]',
        ),
    ],
)
def test_it_tells_the_ports_apart(init, ports, options, arguments):
    assert has(text := init(ports, options), arguments), text


def test_it_takes_a_file_list_and_the_headers_of_plain_sources(init, tmp_path):
    (tmp_path / "inc").mkdir()
    (tmp_path / "inc/sizes.vh").write_text("`define LAST (`N * 6 - 1)\n")
    module = f"module core ({PINS.replace('191', '`LAST')});\nendmodule\n"
    (tmp_path / "core.v").write_text('`include "sizes.vh"\n' + module)
    (tmp_path / "core.f").write_text("+incdir+inc\n+define+N=32\ncore.v\n")
    assert has(init(["core.f"], CODE), 'sources=["core.f"] llr_width=6')
    (tmp_path / "alone.v").write_text('`define N 32\n`include "inc/sizes.vh"\n' + module)
    assert cli.main(["init", "alone.v", *CODE.split(), "--out=dv"]) == 0
    assert '["alone.v", "inc/sizes.vh"]' in (tmp_path / "dv/declaration.py").read_text()


@pytest.mark.parametrize(
    ("ports", "options", "words"),
    [
        (PINS, "--k 16 --l 1", "give it with --n"),
        (PINS, "--n 32 --l 1", "give --mask or --frozen, or --k"),
        (PINS, "--n 32 --k 16", "give --l"),
        (PINS, "--n 32 --k 20 --l 1", "core.sv, line 2: bits has 16 bits, not 20"),
        (PINS, "--n 32 --mask 17h --l 1", "--mask needs a number"),
        (PINS, f"{CODE} --llr-width 5", "llr has 192 bits"),
        (PINS.replace("191", "11"), CODE, "give --llr-width"),
        (PINS + ", input enable", CODE, "core.sv, line 2: the input enable has no known role"),
        (PINS + ", input clk2", CODE, "--pins clock=PORT"),
        (PINS.replace("output done, ", ""), CODE, "--pins done=PORT"),
        (PINS, f"{CODE} --pins start=done", "there is no unassigned input done"),
        (PINS, f"{CODE} --set Width=7", "core has no parameter Width"),
        (PINS, f"{CODE} --set W=)", "--set"),
        (PINS, f"{CODE} --module other", "The sources have: core"),
        (PINS, f"{CODE} --name srlist", "choose another name with --name"),
        (PINS + ", inout pad", CODE, "pad is not a plain input or output"),
        (PINS + " oops oops", CODE, "core.sv, line 2: "),
        (PINS.replace("191", "Top"), CODE, "undeclared identifier 'Top'"),
        (
            PINS + ", input [31:0] frozen, output crc_ok, output out_valid",
            "--l 1",
            "name it with --crc",
        ),
        (["absent.sv"], CODE, "absent.sv does not exist"),
    ],
)
def test_it_says_what_to_give(init, ports, options, words):
    assert words in init(ports, options, status=2)


def test_a_pattern_may_have_a_wildcard_in_its_folders(init, tmp_path):
    (tmp_path / "r/a").mkdir(parents=True)
    (tmp_path / "r/a/core.sv").write_text(f"module core ({PINS});\nendmodule\n")
    assert "**" in init(["r/a/**.sv"], CODE, status=2)
    assert has(init(["r/*/*.sv"], CODE), 'rtl="r" sources=["*/*.sv"]')


def test_it_prints_nothing_but_its_result(tmp_path):
    (tmp_path / "core.sv").write_text(f"module core ({PINS});\nendmodule\n")
    done = polardv("init", "core.sv", *CODE.split(), cwd=tmp_path)
    assert (done.returncode, done.stderr) == (0, "")


def test_it_never_overwrites(init, tmp_path, capsys):
    before = init(PINS, CODE)
    assert cli.main(["init", "core.sv", "--n=32", "--k=16", "--l=8"]) == 2
    assert "exists" in capsys.readouterr().err
    assert (tmp_path / "declaration.py").read_text() == before
