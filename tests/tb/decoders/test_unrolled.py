"""Generated decoders: the output folder, other codes, and faults in kernels and in the wiring."""

import json
import subprocess

import pytest

from helpers import assert_refused, environment, harness_of, passing, polardv, records, results
from injection import InjectedBugs
from polar_flow.tools import toolchain
from polar_tb.seq_lib.stimulus import Stimulus

SMALL = "--n=32", "--k=20", "--crc=crc6"
FAULTS = InjectedBugs(
    "unrolled",
    SMALL,
    pointer=[
        ("unrolled/unrolled_h.sv", "left_origin_i[slot];", "FAULT ? '0 : left_origin_i[slot];")
    ],
    sums=[("unrolled/unrolled_h.sv", "^ left_i[slot]};", "^ left_i[FAULT ? '0 : slot]};")],
    metric=[("unrolled/unrolled_normalise.sv", "- pm_i[0];", "- pm_i[0] + pm_t'(FAULT);")],
    crc=[
        (
            "unrolled/unrolled_crc.sv",
            "^= ^(sums_i[p] & Taps[b]);",
            "^= ^{sums_i[p] & Taps[b], FAULT};",
        )
    ],
    early=[("unrolled/unrolled_delay.sv", "line_q[Depth-1];", "line_q[FAULT ? 0 : Depth-1];")],
    word=[
        ("unrolled/unrolled_sorter.sv", "= rivals[chosen[p]];", "= rivals[FAULT ? '0 : chosen[p]];")
    ],
    flip=[("unrolled/unrolled_rate1_spc.sv", "<< place[P][r];", "<< (FAULT ? '0 : place[P][r]);")],
    winner=[("unrolled/unrolled_select.sv", "if (passes[p])", "if (passes[p] && !FAULT)")],
    room=[("unrolled/unrolled_outlet.sv", "!= count_t'(Depth);", "!= count_t'(Depth - FAULT);")],
)


@pytest.mark.parametrize(
    ("fault", "test", "field"),
    [
        ("pointer", "full_pipeline", "llr"),
        ("sums", "full_pipeline", "combined_partial_sums"),
        ("metric", "directed", "entry_metric"),
        ("crc", "directed", "syndrome"),
        ("early", "full_pipeline", "llr"),
        ("word", "full_pipeline", "partial_sums"),
        ("flip", "full_pipeline", "partial_sums"),
        ("winner", "ranks", "result.path"),
        ("room", "full_queue", "cycles.first_llr"),
    ],
)
def test_a_fault_fails(tmp_path, fault, test, field):
    assert FAULTS.fails(fault, tmp_path, f"--test={test}")["field"] == field


def test_a_frame_enters_and_a_result_leaves_in_every_cycle():
    with harness_of("unrolled") as harness:
        make = Stimulus(harness.model, 1, "full")
        frames = [make.noisy(make.any_code())[0] for _ in range(200)]
        entries = list(harness.passing(frames, batch=200))
    starts = [entry.llrs.last for entry in entries]
    assert starts == list(range(starts[0], starts[0] + 200))
    assert all(entry.result.last - entry.llrs.last <= 21 for entry in entries)


@pytest.mark.parametrize(("link", "a", "g", "size"), [("ul", 12, 26, 4), ("dl", 12, 54, 1)])
@pytest.mark.long
def test_a_decoder_is_built_for_the_5g_code_of_a_frames_file(link, a, g, size):
    sent = passing("frames", f"--link={link}", f"--a={a}", f"--g={g}", "--snr=10", "--frames=60")
    printed = passing("decode", "-", "--top=unrolled", f"--list={size}", "--engine=rtl", stdin=sent)
    pairs = zip(records(sent), records(printed), strict=True)
    assert sum(got["crc_ok"] and got["payload"] == one["payload"] for one, got in pairs) >= 55


@pytest.mark.long
def test_the_output_is_deterministic_and_its_testbenches_run_and_fail(tmp_path):
    (tmp_path / "set.txt").write_text("0 1 2 3 4 5 6 8 9 10 12 16 17 18 20 30")
    for name in "one", "two":
        passing("generate", "--n=32", "--frozen=set.txt", f"--out={name}", cwd=tmp_path)
    one, two = (
        {p.relative_to(out): p.read_bytes() for p in out.rglob("*.*")}
        for out in (tmp_path / "one", tmp_path / "two")
    )
    assert one == two
    (tmp_path / "set.txt").unlink()

    out, path = tmp_path / "one", toolchain.find(toolchain.VERILATOR).environment["PATH"]

    def make(*targets):
        options = {"cwd": out, "env": environment(PATH=path), "capture_output": True, "text": True}
        return subprocess.run(["make", *targets], **options)

    frames = json.loads((out / "design.json").read_text())["stages"] + 100
    done = make("sim", "standalone")
    assert done.returncode == 0 and f"PASS {2 * frames} frames" in done.stdout, done.stderr
    assert results(out / "out")["frames"] == frames

    vectors = out / "vectors.hex"
    vectors.write_text("f" + vectors.read_text()[1:])
    assert "FAIL frame 0" in make("standalone").stdout
    wiring = out / "rtl/unrolled/unrolled.sv"  # The folder's own file is the one that is checked.
    wiring.write_text(wiring.read_text().replace(".llr_i(channel)", ".llr_i(chanel"))
    assert "Verilator rejects" in make().stderr
    passing("generate", "--n=64", f"--rtl={out / 'rtl'}", f"--out={out}")
    assert "N=64" in wiring.read_text().splitlines()[0]


def test_what_cannot_be_done_is_refused_and_harms_no_file(tmp_path):
    (tmp_path / "design.json").write_text("{}")
    assert_refused(polardv("generate", f"--out={tmp_path}"), "holds other files")
    assert_refused(polardv("generate", "--period=20", "--out=new", cwd=tmp_path), "minimum PERIOD")
    assert [path.name for path in tmp_path.iterdir()] == ["design.json"]
    assert_refused(polardv("sweep", "--top=unrolled", cwd=tmp_path), "one code")
