"""The DPI library gives SystemVerilog the answers of the Python models, and its errors as text."""

import subprocess
from pathlib import Path

import numpy as np
import pyslang
import pytest

from helpers import ROOT, environment, passing
from polar_flow.flows import dpi
from polar_flow.flows.dpi import bridge
from polar_flow.tools import toolchain
from polar_model import channel
from polar_model.decoding.error_rate import threshold
from polar_model.formats.frames import bit_string
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_tb.dut import Dut

CALLS = Path(__file__).with_name("dpi_calls_tb.sv")
BUG = '$test$plusargs("bug")'
# For each top: its options, and a bug that the simulator's +bug switches on.
SMALL = ["--top=unrolled", "--n=32", "--list=1"], "unrolled/unrolled_g.sv", "left_i[p][j]);"
OUTSIDE = [f"--top={ROOT / 'examples/plain_sc'}"], "plain_sc/plain_sc.sv", ".bit_i  (decided),"
SRLIST = ["--top=srlist", "--list=2"], "srlist/srlist.sv", ".payload_i(payload)"


def built(folder, options, file, right):
    passing("export", *options, "--frames=1", "--dpi", f"--out={folder}")
    source, (head, _, tail) = folder / "rtl" / file, right.rpartition(")")
    assert source.read_text().count(right) == 1
    source.write_text(source.read_text().replace(right, f"{head} ^ 1'({BUG} != 0)){tail}"))
    words = ["--binary", "-Wno-fatal", "--unroll-count", "1", "--top-module", CALLS.stem]
    words += ["-f", "files.f", dpi.PACKAGE, dpi.EXAMPLE, CALLS, folder / dpi.LIBRARY]
    words += ["-LDFLAGS", "-Wl,--allow-shlib-undefined"]
    words += ["-MAKEFLAGS", "OPT_FAST=-O0", "-MAKEFLAGS", "OPT_GLOBAL=-O0"]
    status, log = toolchain.find(toolchain.VERILATOR).run(*words, cwd=folder)
    assert status == 0, log
    return folder


def run(folder, *plusargs):
    """A simulator's own Python must not matter."""
    foreign = environment(PYTHONHOME=str(folder), PYTHONPATH=str(folder), LC_ALL="C")
    program = [folder / f"obj_dir/V{CALLS.stem}", *plusargs]
    return subprocess.run(program, env=foreign, capture_output=True, text=True, cwd=folder)


def check_the_example(folder):
    good, bad = run(folder), run(folder, "+bug")
    assert good.returncode == 0 and "PASS 20 frames" in good.stdout, good.stdout + good.stderr
    assert bad.returncode and "FAIL frame 0 (" in bad.stdout and "PASS" not in bad.stdout


def check_the_calls(folder, nr):
    code = f"+calls=LINK={nr.link} A={nr.a} G={nr.g}"
    got = dict(line.split(" ", 1) for line in run(folder, code).stdout.splitlines())
    model, payload = Dut("srlist", {"L": "2"}).model, (np.arange(nr.a) % 3 == 0).astype(np.uint8)
    coded, esn0_db = nr.encode(payload, 0x4601), channel.esn0_db(threshold(nr) + 2, nr.a, nr.g)
    received = channel.awgn(coded, esn0_db, np.random.default_rng(0xFFFF_FFFE))
    rows = model.arithmetic.quantise(nr.recover(received) * model.arithmetic.steps_for(nr.k, nr.n))
    config = model.configure(nr.code, 40000, 0x4601)
    due = model.predict(config, packets.pack_llrs(rows[0]))
    assert got["illegal"] == "0 polar_encode: A=5 is illegal on ul: A must be 12 to 1706"
    assert got["sizes"] == f"1 {nr.segments} {nr.n} {nr.k}"
    assert got["leaves"] == f"1 {bytes(nr.code.roles.tolist()).hex()}"
    assert got["encode"] == f"1 {bit_string(coded)}"
    assert got["quantise"] == f"1 {packets.pack_llrs(rows).hex()}"
    assert got["decode"] == f"1 1 {bit_string(payload)}"
    assert got["configure"] == f"1 {config.hex()}"
    assert got["predict"] == f"1 {due.cycles} {due.result.hex()}"
    assert got["trace"] == f"1 {due.trace.itemsize} {due.trace.tobytes().hex()}"


def test_on_verilator(tmp_path):
    """One test, since its build is what takes the time."""
    check_the_example(built(tmp_path, *SMALL))
    for nr in NrConfig("dl", 40, 216), NrConfig("ul", 361, 1089):
        check_the_calls(tmp_path, nr)
    assert "LINK, A and G" in run(tmp_path, "+code=A=3").stdout

    (tmp_path / "venv/bin").mkdir(parents=True)
    (tmp_path / "venv/pyvenv.cfg").write_text("include-system-site-packages = false\n")
    dpi.compile_library(tmp_path / dpi.LIBRARY, str(tmp_path / "venv/bin/python"))
    said = run(tmp_path).stdout
    assert "No module named 'polar_flow'. If it has moved, export again" in said


@pytest.mark.long
@pytest.mark.parametrize("top", [OUTSIDE, SRLIST], ids=["outside", "srlist"])
def test_the_example_checks_other_decoders(tmp_path, top):
    check_the_example(built(tmp_path, *top))


def test_slang_takes_the_package_and_the_example(tmp_path, monkeypatch):
    folder = tmp_path / 'a "b" \\ é'
    folder.mkdir()
    (frozen := folder / "frozen.txt").write_text(" ".join(map(str, range(16))))
    options = "--top=unrolled", "--n=32", "--list=1", f"--frozen={frozen}"
    passing("export", *options, "--frames=1", "--dpi", f"--out={folder / 'out'}")
    monkeypatch.chdir(folder / "out")
    driver = pyslang.driver.Driver()
    driver.addStandardArgs()
    assert driver.parseCommandLine(f"slang --top dpi_tb -f files.f {dpi.PACKAGE} {dpi.EXAMPLE}")
    assert driver.processOptions() and driver.parseAllSources()
    compilation = driver.createCompilation()
    assert not [one for one in compilation.getAllDiagnostics() if one.isError()]
    model = compilation.getRoot().lookupName("dpi_tb.Model").value.value
    assert call("sizes", "", model)[2][:5].tolist()[3:] == [32, 16]


def call(name, model="", code="", *numbers):
    texts = (text.encode() for text in (name, model, code))
    succeeded, text, answer = bridge.call(*texts, np.array(numbers, float).tobytes())
    return succeeded, text.decode(), np.frombuffer(answer)


CODE = "LINK=ul A=20 G=64"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("sizes", "", "ul 20 64"), "'ul' in 'ul 20 64' is not NAME=value"),
        (("sizes", "", "LINK=ul A=x G=64"), "A must be a whole number"),
        (("sizes", "", "B=1"), "B is not a setting of a code"),
        (("sizes", "", "N=64 FROZEN=missing.txt"), "missing.txt"),
        (("sizes", "", "TOP=srlist"), "cannot stand for one"),
        (("sizes", "", "LINK='ul"), "cannot read"),
        (("encode", "", CODE, 0, 1), "payload has 1 values, and ul A=20 G=64 needs 20"),
        (("encode", "", CODE, -1, *[0] * 20), "rnti must be 0 to 65535"),
        (("awgn", "", CODE, np.nan, 1, *[0] * 64), "ebn0_db must be"),
        (("quantise", "TOP=srlist", CODE, *[np.nan] * 64), "finite"),
        (("quantise", "srlist", CODE), "not NAME=value"),
        (("quantise", "", CODE), "a model with TOP="),
        (("decode", "TOP=none", CODE, 0), "unknown TOP 'none'"),
        (("decode", "TOP=srlist L=3", CODE, 0), "L=3 is illegal"),
        (("configure", "TOP=srlist", CODE, 0, 65536), "frame_id must be"),
        (("predict", "TOP=srlist", "", 0), "cfg has 0 bytes"),
    ],
)
def test_bad_input_is_named(arguments, words):
    succeeded, text, _ = call(*arguments)
    assert not succeeded and text.startswith(f"polar_{arguments[0]}: ") and words in text


def test_an_rnti_has_no_effect_on_sci2():
    model, code, payload = "TOP=fastssc", "LINK=sci2 A=12 G=64", [1, 0, 1] * 4
    coded = call("encode", "", code, 77, *payload)[2]
    quantised = call("quantise", model, code, *(4 - 8 * coded))[2]
    assert call("decode", model, code, 77, *quantised)[2].tolist() == [1, *payload]


def test_an_exception_in_a_users_model_names_its_line(tmp_path, monkeypatch):
    monkeypatch.setenv("POLARDV_TOPS", "")
    (tmp_path / "declaration.py").write_text("import sys\nsys.exit(3)\n")
    succeeded, text, _ = call("configure", f"TOP={tmp_path}", CODE, 0, 0)
    assert not succeeded and f"{tmp_path}/declaration.py, line 2: SystemExit" in text
