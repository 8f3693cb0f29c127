"""The interleaved RTL: its throughput, its likeness to srlist, and faults in its schedule."""

from xml.etree import ElementTree

import numpy as np
import pytest

from helpers import faulty_rtl, harness_of, polardv, results
from injection import InjectedBugs
from polar_flow.studies.interleaved.drawing import draw
from polar_flow.studies.interleaved.interleaving import CODES, stream
from polar_model.nr.config import NrConfig
from polar_tb.seq_lib.stimulus import Stimulus

SCHEDULER, FRAMES = "interleaved/interleaved_scheduler.sv", "interleaved/interleaved_frames.sv"
FAULTS = InjectedBugs(
    "interleaved",
    ["--list=4"],
    always_least=[(SCHEDULER, "        && other_waits;", "&& (other_waits || FAULT);")],
    never_cut=[(SCHEDULER, "= options_i[c].s2 &&", "= !FAULT && options_i[c].s2 &&")],
    no_overlap=[(SCHEDULER, "|| overlaps));", "|| overlaps && !FAULT));")],
    unfair_scu=[
        (
            SCHEDULER,
            "next_stage_i[0] <= next_stage_i[1])",
            "(next_stage_i[0] <= next_stage_i[1] || FAULT))",
        )
    ],
    overtakes=[(FRAMES, "== ModeHybrid ||", "== ModeHybrid || FAULT ||")],
    gives_up=[(FRAMES, "(crc_ok_i ||", "(crc_ok_i || FAULT && judged.attempt == 6 ||")],
    no_inverse=[
        (
            "interleaved/interleaved_context.sv",
            "opens ? block.cursor",
            "opens && !(FAULT && commit_o) ? block.cursor",
        )
    ],
    other_rows=[
        (
            "interleaved/interleaved_llr_memory.sv",
            "= address(next_owner_i,",
            "= address(next_owner_i && !FAULT,",
        )
    ],
    any_graph=[
        ("interleaved/interleaved_intake.sv", "used == 8'h1f;", "(used == 8'h1f || FAULT);")
    ],
)


@pytest.mark.parametrize(("size", "limits"), [(4, (76, 188)), (8, (87, 212))])
@pytest.mark.long
def test_a_long_stream_is_within_the_papers_cycles(size, limits):
    with harness_of("interleaved", L=size, MODE=1) as harness:
        streams = [stream(harness, nr) for nr in CODES]
        picture = ElementTree.fromstring(draw(streams[0].entries, harness.model))
    uncounted = 2 / 2  # Cycles of an attempt that the paper leaves out, over two contexts.
    assert all(one.cycles - uncounted <= limit for one, limit in zip(streams, limits, strict=True))
    assert sum(cell.get("y") in ("30", "88") for cell in picture) > 110  # Of 2 x 64 cycles.


@pytest.mark.parametrize("size", [4, 8])
@pytest.mark.long
def test_in_mode_one_without_s2_it_equals_srlist_frame_for_frame(size):
    def run(harness):
        make = Stimulus(harness.model, 1, "alike")
        codes = [NrConfig("ul", 16, 64), *(make.random_config() for _ in range(150))]
        with harness:
            entries = list(harness.passing([one for nr in codes for one in make.noisy(nr)]))
        traces = (np.frombuffer(one.records, harness.model.trace_type) for one in entries)
        return [entry.result.data for entry in entries], list(traces)

    their_results, their_traces = run(harness_of("srlist", L=size))
    our_results, our_traces = run(harness_of("interleaved", L=size, MODE=1, S2=0))
    assert our_results == their_results
    for ours, theirs in zip(our_traces, their_traces, strict=True):
        assert all(np.array_equal(ours[name], theirs[name]) for name in theirs.dtype.names)


@pytest.mark.long
@pytest.mark.parametrize(
    ("fault", "test", "fields"),
    [
        ("always_least", "random", {"forks"}),
        ("never_cut", "back_to_back", {"forks"}),
        ("no_overlap", "back_to_back", {"activity", "partner", "forks"}),
        ("unfair_scu", "back_to_back", {"activity", "partner", "record"}),
        ("overtakes", "modes", {"result.frame"}),
        ("gives_up", "graph_attempts", {"record", "result.frame"}),
        ("no_inverse", "graph_attempts", {"record", "result.passing", "result.payload"}),
        ("other_rows", "back_to_back", {"llr"}),
        ("any_graph", "bad_options", {"record", "result.status", "forks"}),
    ],
)
def test_a_fault_in_the_schedule_or_the_graphs_fails(tmp_path, fault, test, fields):
    assert FAULTS.fails(fault, tmp_path, f"--test={test}")["field"] in fields


@pytest.mark.long
def test_with_no_fault_selected_the_copy_passes(tmp_path):
    assert FAULTS.sim(None, tmp_path, "--test=modes").returncode == 0


@pytest.mark.long
def test_the_generators_block_test_can_fail(tmp_path):
    rtl = faulty_rtl(tmp_path, "srlist/srlist_generator.sv", "{0, 1, 3}", "{0, 1}")
    options = "--top=interleaved", "--test=generator", f"--rtl={rtl}", f"--out={tmp_path}"
    assert polardv("sim", *options).returncode == 1
    assert results(tmp_path)["failures"][0]["field"].endswith("instr_o")
