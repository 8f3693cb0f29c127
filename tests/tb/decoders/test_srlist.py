"""The SR-List RTL decodes in the paper's time, with and without its trace port."""

import pytest

from helpers import harness_of, passing, results
from polar_flow.tools.build import Build
from polar_model.nr.config import NrConfig
from polar_tb.dut.registry import load_spec
from polar_tb.harness.cpp.harness import Harness
from polar_tb.seq_lib.stimulus import Stimulus

TOP = load_spec("srlist")


@pytest.mark.long
def test_a_seed_fixes_the_run(tmp_path):
    def totals(seed, name):
        passing(
            "sim",
            "--top=srlist",
            "--test=stalls,reset",
            f"--seed={seed}",
            f"--out={tmp_path / name}",
        )
        return results(tmp_path / name) | {"seed": None}

    assert totals(5, "first") == totals(5, "again") != totals(6, "other")


@pytest.mark.parametrize(
    ("size", "downlink", "uplink"),
    [(2, 140, 325), pytest.param(4, 155, 355, marks=pytest.mark.long), (8, 173, 395)],
)
def test_measured_cycles_are_within_the_papers(size, downlink, uplink):
    with harness_of("srlist", L=size) as harness:
        make = Stimulus(harness.model, 1, "cycles")

        def cycles(*code):
            [checked] = harness.check(make.noisy(NrConfig(*code)))
            return checked.cycles

        assert max(cycles("dl", a, 432) for a in range(12, 141)) <= downlink
        assert cycles("ul", 512, 1024) <= uplink


def test_without_the_trace_port_it_decodes_the_same():
    settings = TOP.settings({"L": "2"})
    model = TOP.model(settings)
    make = Stimulus(model, 1, "no trace")
    program = Build(TOP, TOP.rtl.build_config(settings), trace=False).ensure() / "native"
    transfers = [t for _ in range(100) for t in make.noisy(make.random_config())]
    with Harness(program, model, traced=False) as harness:
        assert sum(entry.tally.frames for entry in harness.passing(transfers)) == len(transfers)
    with Harness(program, model) as harness:  # A trace that is due and missing is a failure.
        assert next(harness.check(transfers)).field == "record"


def test_frames_with_one_id_are_told_apart(tmp_path):
    model = TOP.model(TOP.settings({}))
    make = Stimulus(model, 1, "one id")
    lines = [make.noisy(make.random_config())[0].numbered(7).line() for _ in range(5)]
    passing("sim", "--top=srlist", "--vectors=-", f"--out={tmp_path}", stdin="\n".join(lines))
    assert results(tmp_path)["frames"] == 5


def test_a_clock_that_powers_up_high_gives_no_edge_before_the_reset(tmp_path):
    passing("sim", "--top=srlist", "--test=random", "--frames=1", "--seed=14", f"--out={tmp_path}")
