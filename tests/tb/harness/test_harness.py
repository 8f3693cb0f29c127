"""A frame that crashes, hangs or trips an assertion fails alone, and its neighbours pass."""

import pytest

from polar_flow.tools.build import Build
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_tb.dut.registry import load_spec
from polar_tb.harness.cpp.harness import Harness
from polar_tb.seq_lib.stimulus import Stimulus
from srlist_bugs import SRLIST


def test_each_kind_of_trouble_costs_one_frame(tmp_path, monkeypatch):
    monkeypatch.setenv("POLARDV_TIMEOUT", "3")
    top = load_spec("srlist")
    settings = top.settings({"L": "2"})
    rtl = SRLIST.rtl(tmp_path)
    monkeypatch.setenv("FAULT", SRLIST.variables("trouble")["FAULT"])
    model = top.model(settings)
    make = Stimulus(model, 1, "trouble")
    transfers = [make.noisy(NrConfig("dl", 40, 216))[0].numbered(n) for n in range(20)]
    with Harness(
        Build(top, top.rtl.build_config(settings), rtl).ensure() / "native", model
    ) as harness:
        failures = {v.frame: v for v in harness.check(transfers[:17]) if hasattr(v, "field")}
        with pytest.raises(InputError, match="stood still for 3 s"):
            [*harness.check(transfers[17:])]
    fields = {frame: failure.field for frame, failure in failures.items()}
    assert fields == {3: "run", 6: "record", 9: "assertion"}
    assert "planted_a" in failures[9].got
