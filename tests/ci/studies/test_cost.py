import json

import pytest

from helpers import passing


@pytest.mark.long
def test_a_shorter_list_costs_error_rate_and_saves_cycles_and_area(tmp_path):
    code = "--top=unrolled", "--n=32", "--k=20", "--crc=crc6"
    printed = passing("study", "cost", *code, "--list=1", "--errors=60", f"--out={tmp_path}")
    figures = json.loads((tmp_path / "cost.json").read_text())["figures"]
    fer, alone, stream, area, *_ = ((row["defaults"], row["changed"]) for row in figures.values())
    assert 0.3 < fer[1] - fer[0] < 2 and f"{fer[1] - fer[0]:+.2f} dB" in printed
    assert alone[1] < alone[0] and stream == (1, 1) and area[1] < 0.7 * area[0]
    assert (tmp_path / "cost.png").exists()
