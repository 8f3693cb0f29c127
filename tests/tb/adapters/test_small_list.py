"""The example cores behind both adapters: with no model, and with a stock one."""

import json
import shlex
import shutil

import pytest

from helpers import ROOT, assert_refused, edit, passing, polardv, results
from polar_tb.dut import registry

PINS, AXIS = "start_done.py", "axi_stream.py"
SATURATES = "return total > Largest ? Largest : total < -Largest ? -Largest : total;"
WRAPS = "return int'(signed'(InnerW'(total)));"


@pytest.fixture
def home(tmp_path):
    return shutil.copytree(ROOT / "examples/small_list", tmp_path / "my core")


def with_model(home, module, name, arguments):
    edit(home / PINS, "list_size=2,", f"model={name}({arguments}),")
    edit(home / PINS, "\nTOP =", f"from {module} import {name}\nTOP =")


def command(name, home, top, *options):
    return polardv(name, f"--top={top}", "--out=out", *options, cwd=home)


def sim(home, top, *options, status=0):
    done = command("sim", home, top, *options)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout, results(home / "out")


def assert_replays(home, failure):
    words = shlex.split(failure["replay"].replace("--waves=1", ""))[1:]
    again = polardv(*words, cwd=home)
    assert again.returncode == 1 and failure["field"] in again.stdout, again.stdout + again.stderr


@pytest.mark.parametrize("top", [PINS, AXIS])
def test_the_cores_and_the_adapters_pass_lint_and_slang(home, top):
    done = polardv("lint", f"--top={home / top}")
    assert (done.returncode, done.stderr) == (0, ""), done.stdout


def test_the_waves_show_the_pins_and_a_test_of_another_depth_is_named():
    spec = registry.declared(ROOT / "examples/small_list" / PINS)
    [shown] = spec.rtl.signals(spec.settings({})).values()
    assert {"u_decoder.start", "u_decoder.llr", "u_decoder.done"} <= {*shown}
    assert_refused(polardv("sim", "--top=srlist", "--test=noiseless"), "only with CHECK=behaviour")


def test_with_no_model_it_passes_and_lists_what_does_not_apply(home):
    out, report = sim(home, PINS, "--test=corrupted_crc,error_rate,bad_packets")
    assert [test["name"] for test in report["tests"]] == ["corrupted_crc", "error_rate"]
    assert (report["check"], [*report["not_applicable"]]) == ("behaviour", ["bad_packets"])
    assert "n/a   bad_packets" in out and "error rate: " in out
    assert report["rtl"] == str(home)


def test_ties_that_fall_the_other_way_are_excused_and_counted(home):
    out, report = sim(home, AXIS, "--test=stalls,noise")
    assert report["check"] == "results" and 0 < report["excused"] < report["frames"] / 4
    assert f"{report['excused']} of {report['frames']} frames" in out


def test_a_sum_that_wraps_fails_at_both_depths_and_replays(home):
    edit(home / "small_list.sv", SATURATES, WRAPS)
    for check, field in ("behaviour", "sent_payload"), ("results", "result."):
        _, report = sim(home, AXIS, "--test=directed", f"--check={check}", status=1)
        assert report["failures"][0]["field"].startswith(field)
    assert_replays(home, report["failures"][0])


@pytest.mark.long
def test_a_bug_that_only_noise_shows_is_no_tie(home):
    edit(home / "small_list.sv", "MetricW'(value < 0 ? -value : value)", "MetricW'(value != 0)")
    [failure] = sim(home, AXIS, "--test=back_to_back", status=1)[1]["failures"]
    assert failure["field"].startswith("result.")
    assert_replays(home, failure)
    done = command("fer", home, AXIS, "--check=results", "--n=64", "--k=32", "--snr=1")
    assert done.returncode == 1 and "replay: " in done.stderr


@pytest.mark.long
@pytest.mark.parametrize(
    ("right", "wrong", "field"),
    [
        ("info[beat_q];", "info[beat_q] ^ {8{!m_bits_tready}};", "output.stall"),
        (">= int'(info_count)", "> int'(info_count) + 8", "output.beats"),
        ("if (s_llr_tvalid && s_llr_tready)", "if (s_llr_tready && (s_llr_tvalid || |llrs_q))", ""),
    ],
)
def test_a_core_that_breaks_the_protocol_fails(home, right, wrong, field):
    edit(home / "small_axis.sv", right, wrong)
    [failure] = sim(home, AXIS, "--test=stalls", status=1)[1]["failures"]
    assert failure["field"].startswith(field or "result")


@pytest.mark.long
@pytest.mark.parametrize("top", [PINS, AXIS])
@pytest.mark.parametrize("check", ["behaviour", "results"])
def test_all_tests_pass(home, top, check):
    with_model(home, "polar_model.decoding.stock", "list_model", "2, llr_bits=8")
    report = sim(home, top, f"--check={check}", *["--lanes=1"] * (top == PINS))[1]
    assert report["check"] == check and len(report["tests"]) > 8


@pytest.mark.long
def test_the_curve_passes_and_one_of_a_shorter_list_fails_its_gap(home):
    options = "--snr=3", "--frames=20000", "--errors=400"
    assert "PASS gap" in command("fer", home, PINS, *options).stdout
    edit(home / PINS, "list_size=2,", "list_size=16, gap_db=0.2,")
    done = command("fer", home, PINS, *options)
    report = json.loads((home / "out/fer.json").read_text())
    assert done.returncode == 1 and not report["passed"] and report["gap"]["interval"][0] > 0.2


@pytest.mark.long
def test_the_curve_gives_the_share_of_ties_and_5g_codes_are_swept(home):
    code = "--n=64", "--k=32", "--snr=0", "--frames=500"
    assert "were excused" in command("fer", home, AXIS, "--check=results", *code).stdout
    assert json.loads((home / "out/fer.json").read_text())["excused"] > 0
    passing("sweep", f"--top={AXIS}", "--link=ul", "--sample=20", "--out=out", cwd=home)
    assert results(home / "out")["links"]["ul"]["passed"] == 20


def test_what_the_declaration_rules_out_is_refused(home):
    assert_refused(command("sweep", home, PINS), "nothing to sweep")
    assert_refused(command("sim", home, PINS, "--check=results"), "needs a model")
    assert_refused(
        command("sim", home, AXIS, "--timing=bounded"), "needs a model that predicts cycles"
    )
    assert_refused(command("sim", home, PINS, "--link=dl"), "no code with LINK=dl")


@pytest.mark.parametrize(
    ("right", "wrong", "line", "words"),
    [
        ('done="done"', 'done="finished"', 21, "the module has no port finished"),
        ("llr_width=6", "llr_width=7", 18, "the port llr has 192 bits, and is declared with 224"),
        ("llr_width=6", 'llr_width=6, unpacked="llr"', 18, "the port llr has another type"),
        ('crc_ok="crc_ok"', 'crc_ok="done"', 8, "the port done is named twice"),
        ('done="done"', 'done="!done"', 15, "only `ready` can be inverted"),
        ("list_size=2,", 'list_size=2, defines=["FAST"],', 8, "each macro a value"),
        ('output="payload"', 'output="message"', 15, "output='message' is illegal"),
        ('=settings["LANES"],', '=settings["LANE"],', 20, "KeyError: 'LANE'"),
        ("list_size=2,", "list_size=2,,", 27, "SyntaxError"),
        ("list_size=2,", "list_size=2, channel_bits=8,", 8, "do not fit llr_width=6"),
        ('plain_code(32, frozen=0x0117177F, crc="crc6")', "32", 8, "codes has to be"),
    ],
)
def test_a_mistake_is_named_with_its_line(home, right, wrong, line, words):
    edit(home / PINS, right, wrong)
    assert_refused(command("sim", home, PINS, "--test=directed"), f"{PINS}, line {line}: ", words)


def test_an_output_that_is_declared_as_an_input_is_named(home):
    edit(home / PINS, 'start="start"', 'start="done"')
    edit(home / PINS, 'done="done"', 'done="start"')
    assert_refused(command("sim", home, PINS, "--test=directed"), f"{PINS}, line 21: start is")


MODEL = """
from dataclasses import dataclass

import numpy as np

from polar_model.decoding.stock import ListDecoder


@dataclass(frozen=True)
class Mine(ListDecoder):
    def decode(self, code, llr, rnti=0):
        if len(CALLS := globals().setdefault("CALLS", [])) >= {after}:
            {fault}
        CALLS.append(0)
        return super().decode(code, llr, rnti)
"""


@pytest.mark.parametrize(
    ("arguments", "after", "fault", "words"),
    [
        ("sim --test=directed", 0, "return None", "line 11: decode has to return a Decoded"),
        ("sim --test=directed", 1, "np.ones(2).reshape(3)", "line 13: ValueError"),
        ("fer --snr=1", 1, "np.random.choice([])", "line 13: "),
        *(
            pytest.param(arguments, 1, "np.random.choice([])", "line 13: ", marks=pytest.mark.long)
            for arguments in ("sim --test=soak", "fer --snr=1 --engine=rtl")
        ),
    ],
)
def test_an_exception_in_a_model_is_named_with_its_line(home, arguments, after, fault, words):
    (home / "mine.py").write_text(MODEL.format(after=after, fault=fault))
    with_model(home, "mine", "Mine", "list_size=2, inner_max=127")
    name, *options = arguments.split()
    assert_refused(command(name, home, PINS, *options), f"mine.py, {words}")


@pytest.mark.long
def test_the_adapter_can_be_synthesised_and_has_no_mutants(home):
    assert "PASS synthesis" in command("synth", home, PINS).stdout
    command("mutate", home, PINS, "--faults=6", "--seeds=1")
    faults = json.loads((home / "out/mutate.json").read_text())["tops"]["small_pins"]["faults"]
    assert any(one["killed_by"] for one in faults)
    assert all("/small_" in one["file"] for one in faults)


@pytest.mark.long
def test_a_slow_core_needs_max_cycles(home):
    slow = "wait_q == 23000; wait_q <= rst ? 30000 : llr_valid ? 0 : wait_q + 1;"
    edit(home / "small_pins.sv", "llr_valid && int'(beat) == Beats - 1;", slow)
    edit(home / "small_pins.sv", "logic loaded_q;", "logic loaded_q; int wait_q;")
    assert "nothing for" in sim(home, PINS, "--frames=1", status=1)[1]["failures"][0]["got"]
    edit(home / PINS, "list_size=2,", "list_size=2, max_cycles=24_000,")
    assert sim(home, PINS, "--frames=1")[1]["cycles"]["min"] > 23_000


@pytest.mark.long
def test_sign_off_plans_no_test_that_does_not_apply(home):
    assert command("signoff", home, PINS, "--report-only").returncode == 1
    report = (home / "out/index.html").read_text()
    assert "behaviour.noiseless" in report and "errors.packets" not in report
