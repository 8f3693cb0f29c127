"""Toggles as a real build counts them."""

from collections import Counter
from pathlib import Path

from polar_flow.coverage import code_coverage
from polar_flow.run import launcher
from polar_flow.tools.build import Build
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job


def test_a_toggle_in_a_wide_signal_counts_for_its_own_bit_alone(tmp_path):
    dut = Dut("unrolled", {"N": "32", "K": "22", "CRC": "crc6", "L": "2"})
    job = Job(dut, "random", 1, str(tmp_path / "run"), coverage=True)
    assert launcher.run_job(job, Build.of(dut, coverage=True)).passed
    code_coverage.add(counts := Counter(), code_coverage.read(Path(job.folder)))
    points = [one for one in code_coverage.points(counts) if one.instance.endswith("u_outlet")]
    rises = {one.name.removesuffix(":0->1"): one.hits for one in points}
    # The frame's number is in the lowest bits. Bit 33 is of the winner's slot, which is 0 or 1.
    assert "res_tdata_o[64]" in rises and rises["res_tdata_o[1]"] and not rises["res_tdata_o[33]"]
