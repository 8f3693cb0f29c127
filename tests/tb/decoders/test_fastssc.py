"""The Fast-SSC RTL: its cycles, merged and not, and faults in its operations and its checks."""

from dataclasses import replace

import pytest

from helpers import harness_of
from injection import InjectedBugs
from polar_model.fastssc.model import PAPER_CODES
from polar_tb.seq_lib.stimulus import Stimulus

WALK, CONTROLLER = "fastssc/fastssc_walk.sv", "fastssc/fastssc_controller.sv"
FAULTS = InjectedBugs(
    "fastssc",
    [],
    second_step=[("fastssc/fastssc_branch.sv", "second_i[1], 1'b0);", "second_i[1], FAULT);")],
    spc_tie=[
        (
            "fastssc/fastssc_spc.sv",
            "of_row.mag < best_q.mag ?",
            "of_row.mag < best_q.mag || FAULT && of_row.mag == best_q.mag ?",
        )
    ],
    cascade=[
        (
            "fastssc/fastssc_sum_memory.sv",
            "5'(s) + 5'(rise_i) ?",
            "5'(s) + 5'(rise_i) - 5'(FAULT && rise_i == 3) ?",
        )
    ],
    no_wait=[(CONTROLLER, "= instr_i.parity != '0 &&", "= !FAULT && instr_i.parity != '0 &&")],
    overrun=[(CONTROLLER, "complete ? StatusTooLong", "complete && !FAULT ? StatusTooLong")],
    stray_bit=[(WALK, "= instr_i.reserved != '0 ||", "= instr_i.reserved != '0 && !FAULT ||")],
)


def test_merged_and_unmerged_programs_give_the_same_bits_within_the_papers_cycles():
    with harness_of("fastssc") as harness:
        make = Stimulus(harness.model, 1, "cycles")
        merged = [make.plain(code, -1) for code in PAPER_CODES]
        compiler = replace(harness.model, merges=frozenset())
        unmerged = [
            replace(one, config=compiler.configure(code))
            for one, code in zip(merged, PAPER_CODES, strict=True)
        ]
        entries = list(harness.passing(merged + unmerged, batch=1))
    cycles = [entry.cycles for entry in entries]
    assert cycles == [157, 192, 176, 218, 261, 221]  # The paper: 166, 199, 181, 227, 268, 226.
    payloads = [entry.result.data[2:] for entry in entries]
    assert payloads[:3] == payloads[3:]


@pytest.mark.long
@pytest.mark.parametrize(
    ("fault", "test", "fields"),
    [
        ("second_step", "random", {"second_llr"}),
        ("spc_tie", "searches", {"partial_sums", "leaves"}),
        ("cascade", "random", {"partial_sums"}),
        ("no_wait", "ml_nodes", {"partial_sums", "cycles", "cycles.node"}),
        ("overrun", "bad_programs", {"record", "result.status"}),
        ("stray_bit", "bad_programs", {"record", "op", "result.status"}),
    ],
)
def test_a_fault_fails(tmp_path, fault, test, fields):
    assert FAULTS.fails(fault, tmp_path, f"--test={test}")["field"] in fields
