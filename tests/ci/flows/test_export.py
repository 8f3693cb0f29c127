"""Exported frames on a simulator with no Python."""

import subprocess

import pytest

from helpers import ROOT, assert_refused, passing, polardv
from polar_flow.tools import toolchain

TOPS = [
    ["--top=unrolled", "--n=32", "--list=1"],
    pytest.param([f"--top={ROOT / 'examples/plain_sc'}"], marks=pytest.mark.long),
    pytest.param(["--top=srlist", "--list=2"], marks=pytest.mark.long),
    pytest.param(["--top=nr_core", "--list=2"], marks=pytest.mark.long),
]


@pytest.mark.parametrize("top", TOPS, ids=["unrolled", "outside", "srlist", "nr_core"])
def test_the_testbench_passes_and_a_wrong_result_or_latency_fails_it(top, tmp_path):
    passing("export", *top, "--frames=5", f"--out={tmp_path}")
    options = "--binary", "-Wno-fatal", "--unroll-count", "1", "--top-module", "export_tb"
    tool = toolchain.find(toolchain.VERILATOR)
    status, log = tool.run(*options, "-j", "2", "-f", "files.f", cwd=tmp_path)
    assert status == 0, log

    def run():
        return subprocess.run("obj_dir/Vexport_tb", cwd=tmp_path, capture_output=True).stdout

    assert b"PASS " in run()
    for name, words in ("cycles.hex", b"cycles, got"), ("res.hex", b"FAIL frame 0: expected"):
        mark, first, *rest = (tmp_path / name).read_text().splitlines()
        wrong = first[:-1] + f"{int(first[-1], 16) ^ 8:x}"
        (tmp_path / name).write_text("\n".join([mark, wrong, *rest, ""]))
        assert words in run() and (b"cycles, got" in run()) == (name == "cycles.hex")


def test_the_beats_of_a_frames_file(tmp_path):
    frames = ROOT / "vectors/two_segments.jsonl"
    for _ in range(2):
        passing("export", frames, "--top=srlist", f"--out={tmp_path / 'out'}")
    mark, *beats = (tmp_path / "out/llr.hex").read_text().splitlines()
    lasts = [index for index, beat in enumerate(beats) if beat.startswith("1_")]
    assert "format 1" in mark and lasts == [len(beats) // 2 - 1, len(beats) - 1]
    assert {len(beat) for beat in beats} == {2 + 256 // 4}
    assert_refused(polardv("export", "--top=srlist", f"--out={tmp_path}"), "holds other files")
