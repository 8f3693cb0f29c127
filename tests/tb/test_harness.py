"""A frame that crashes, hangs or trips an assertion fails alone, and its neighbours pass."""

from polar_flow.build import Build
from polar_model.nr.config import NrConfig
from polar_tb.catalogue import load_top
from polar_tb.native.harness import Harness
from polar_tb.stimulus import Stimulus
from srlist_faults import SRLIST


def test_each_kind_of_trouble_costs_one_frame(tmp_path, monkeypatch):
    monkeypatch.setenv("POLARDV_TIMEOUT", "3")
    top = load_top("srlist")
    settings = top.settings({"L": "2"})
    rtl = SRLIST.rtl(tmp_path)
    monkeypatch.setenv("FAULT", SRLIST.variables("trouble")["FAULT"])
    model = top.model(settings)
    make = Stimulus(model, 1, "trouble")
    transfers = [make.noisy(NrConfig("dl", 40, 216))[0].numbered(n) for n in range(20)]
    with Harness(Build(top, top.design(settings), rtl).ensure() / "native", model) as harness:
        failures = {v.frame: v for v in harness.check(transfers) if hasattr(v, "field")}
    fields = {frame: failure.field for frame, failure in failures.items()}
    assert fields == {3: "run", 6: "record", 9: "assertion", 17: "run"}
    assert "planted_a" in failures[9].got and "no progress" in failures[17].got
