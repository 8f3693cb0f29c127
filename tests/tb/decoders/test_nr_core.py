"""The complete core's RTL: its throughput, others' frames and slots, and faults in each stage."""

from dataclasses import replace

import numpy as np
import pytest

from helpers import bits, faulty_rtl, harness_of, passing, polardv, records, reference, results
from injection import InjectedBugs
from polar_model.nr.config import NrConfig
from polar_model.nr.scrambling import Scrambling
from polar_model.nr_core.request import Request
from polar_model.protocol import packets
from polar_tb.core.outcome import Failure
from polar_tb.decoders.nr_core.frames import received, sent
from polar_tb.seq_lib import Stimulus

CONSTRUCTION, READOUT = "nr_core/nr_core_construction.sv", "nr_core/nr_core_readout.sv"
FAULTS = InjectedBugs(
    "nr_core",
    ["--list=2"],
    roles=[(CONSTRUCTION, "place < window_q.to;", "place < window_q.to + 11'(FAULT);")],
    recovered=[("nr_core/nr_core_recovery.sv", "(size[7] ||", "(FAULT || size[7] ||")],
    slow_port=[
        ("nr_core/nr_core_receiver.sv", "(!full_q || spent)", "(!full_q || (spent && !FAULT))")
    ],
    rnti=[("common/polar_select.sv", "attempt = 3'(r);", "attempt = FAULT ? 3'd0 : 3'(r);")],
)


@pytest.mark.parametrize(
    ("fault", "test", "field", "kind"),
    [
        ("roles", "rate_matching", "roles", "leaf roles"),
        ("recovered", "repetition", "recovered", "recovered LLRs"),
        ("slow_port", "directed", "cycles.llr_stalls", None),
        ("rnti", "blind_search", "result.attempt", None),
    ],
)
def test_a_failure_names_its_stage(fault, test, field, kind, tmp_path):
    failure = FAULTS.fails(fault, tmp_path, f"--test={test}")
    assert (failure["field"], failure.get("kind")) == (field, kind)


def test_what_the_stimulus_knows_is_checked_even_if_the_model_agrees_with_the_rtl():
    with harness_of("nr_core") as harness:
        frame = sent(Stimulus(harness.model, 1, "known"), Request(NrConfig("dl", 40, 108)))
        [verdict] = harness.check([replace(frame, must_decode=None, must_show=(("crc_ok", 0),))])
    assert isinstance(verdict, Failure) and verdict.field == "sent.crc_ok"


def test_a_stream_is_nearly_as_fast_as_on_srlist():
    periods = {}
    for top in "srlist", "nr_core":
        with harness_of(top) as harness:
            make = Stimulus(harness.model, 1, "stream")
            frames = [make.noisy(NrConfig("ul", 512, 1024))[0] for _ in range(12)]
            ends = [one.result.last for one in harness.passing(frames)]
        periods[top] = (ends[-1] - ends[1]) / 10
    assert periods == {"srlist": 394, "nr_core": 395}


def test_it_recovers_the_reference_frames_as_often_as_srlist():
    path = reference("nr_polar_decode.jsonl")
    payloads, right = [case["payload"] for case in records(path.read_text())], []
    for top in "nr_core", "srlist":
        decoded = records(passing("decode", path, f"--top={top}", "--engine=rtl"))
        pairs = zip(decoded, payloads, strict=True)
        right.append(np.array([one["crc_ok"] and one["payload"] == due for one, due in pairs]))
    differ = (right[0] != right[1]).sum()
    print(f"right: {right[0].sum()} against {right[1].sum()}; {differ} differ")
    assert differ <= len(payloads) // 10 and right[0].sum() > len(payloads) // 3
    assert right[1].sum() - right[0].sum() <= 2 * differ**0.5  # McNemar's test, at two sigma.


def candidate_llrs(slot, first, level):
    """Take the candidate's REGs by symbol and then by frequency. An empty one is 0."""
    grid = np.array([{"0": 8.0, "1": -8.0, ".": 0}[bit] for bit in slot["grid_bits"]])
    regs = sorted(reg for cce in slot["cce_regs"][first : first + level] for reg in cce)
    return grid.reshape(slot["symbols"], slot["n_rb"], 18)[*zip(*regs, strict=True)].ravel()


def test_it_finds_exactly_the_users_dcis_in_the_reference_slots():
    slots, count = records(reference("chains/pdcch_slots.jsonl").read_text()), 0
    with harness_of("nr_core") as harness:
        make = Stimulus(harness.model, 1, "slots")
        for slot in slots:
            rnti, n_id, (size, *sizes) = slot["rnti"], slot["dmrs_scrambling_id"], slot["sizes"]
            cell = ("dl", slot["n_cell_id"], 0) if n_id is None else ("dl", n_id, rnti)
            places = [(at, int(n)) for n, firsts in slot["candidates"].items() for at in firsts]
            frames = []
            for first, level in places:
                nr, c_init = NrConfig("dl", size, 108 * level), Scrambling(*cell).c_init
                wanted = Request(nr, 0, rnti, c_init, other_sizes=tuple(sizes))
                frames.append(received(make, wanted, candidate_llrs(slot, first, level)))
            answers = (packets.unpack_result(one.result.data) for one in harness.passing(frames))
            pairs = zip(places, answers, strict=True)
            found = {(*at, got.tobytes()) for at, (fields, got) in pairs if fields["crc_ok"]}
            own = [dci for dci in slot["sent"] if dci["rnti"] == rnti]
            due = {
                (d["first_cce"], d["aggregation_level"], bits(d["payload"]).tobytes()) for d in own
            }
            assert found == due
            count += len(due)
    print(f"{count} DCIs in {len(slots)} slots")
    assert count > len(slots) // 2


def test_the_sweep_runs_each_pair_and_each_address_and_keeps_them(tmp_path):
    options = "sweep", "--top=nr_core", "--list=2", "--link=psbch", f"--out={tmp_path}"
    printed = passing(*options)
    assert "construction: 2 of 2 pairs passed" in printed and results(tmp_path)["complete"]
    assert "rate recovery: 2 of 2 (N, E, mode) passed" in printed
    stamps = {path: path.stat().st_mtime_ns for path in tmp_path.glob("classes/*/block*.json")}
    (lost := min(stamps)).write_text("damaged")
    assert passing(*options) == printed
    assert [path for path, when in stamps.items() if path.stat().st_mtime_ns != when] == [lost]


@pytest.mark.long
@pytest.mark.parametrize(
    ("file", "right", "wrong", "field", "code"),
    [
        ("nr_core/nr_core_sizes.sv", "e <= 14'd9 <<", "(e != 144 || k != 77) && e <= 14'd9 <<",
         "log_n", "sci2 A=53 G=144"),
        (CONSTRUCTION, "(quarters + 12'd3) >> 2", "quarters >> 2", "roles", "sci2 A="),
        ("nr_core/nr_core_deinterleaver.sv", "4'(i) <= 4'(row_q[2:0])",
         "(e_q == 4000 || 4'(i) <= 4'(row_q[2:0]))", "banks", "sci2 E=4000"),
        (READOUT, "place_t'(n - reached)", "place_t'(n - reached + 11'(reached == 301))",
         "position", "sci2 N=512 E=301 puncturing"),
    ],
)  # fmt: skip
def test_the_sweep_finds_a_fault_in_a_single_case(file, right, wrong, field, code, tmp_path):
    rtl = faulty_rtl(tmp_path, file, right, wrong)
    options = "--top=nr_core", "--list=2", "--link=sci2", f"--rtl={rtl}", f"--out={tmp_path}/out"
    assert polardv("sweep", *options).returncode == 1
    first = results(tmp_path / "out")["failures"][0]
    assert first["field"] == field and first["code"].startswith(code)
