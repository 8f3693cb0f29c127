from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from helpers import assert_refused, passing, polardv
from polar_flow.studies.fastssc.merging import counts, memory_use
from polar_model.code import INFO, PolarCode
from polar_model.errors import InputError
from polar_model.fastssc import packet, self_check
from polar_model.fastssc.compiler import base_program
from polar_model.fastssc.model import PAPER_CODES, FastSsc
from polar_model.fastssc.operations import MERGES, PES, Op, stages
from polar_model.formats.frozen_set import read_frozen
from polar_model.nr.draw import random_config
from polar_model.protocol import packets
from polar_model.protocol.packets import Status
from polar_tb.seq_lib.random_codes import random_code
from polar_tb.seq_lib.stimulus import Stimulus

MERGED, UNMERGED = FastSsc(), FastSsc(merges=frozenset())


def test_in_floating_point_it_is_sc_decoding():
    assert self_check.against_oracle() == (103, [])


def test_counted_as_the_paper_does_the_cycles_are_the_papers():
    assert [counts(UNMERGED, code)[1] for code in PAPER_CODES] == [227, 268, 226]
    greedy = replace(MERGED, optimal=False)
    assert [counts(greedy, code)[1] for code in PAPER_CODES] == [166, 199, 181]
    assert np.round(memory_use(64), 3).tolist() == [0.664, 0.996]


def test_any_choice_of_merges_gives_the_unmerged_programs_bits():
    make = Stimulus(MERGED, 1, "merges")
    for pe, _ in product(PES, range(20)):
        code = random_config(make.rng).code if make.below(2) else random_code(make, 128)
        model = FastSsc(pe, frozenset(op for op in MERGES if make.below(4)), not make.below(2))
        llr = make.rng.integers(-6, 16, code.n).astype(float)
        assert np.array_equal(model.leaves(code, llr), UNMERGED.leaves(code, llr))
        assert {Op(word & 31) for word in model.instructions(code)} & set(MERGES) <= model.merges


def test_no_choice_of_merges_is_shorter_than_the_optimal_one():
    def every_length(rows, pe):
        if not rows:
            yield 0
            return
        for op, parts in [(None, [rows[0][0] & 31]), *MERGES.items()]:
            own = rows[: len(parts)]
            fits = not op or max(stage for _, stage in own) <= stages(op, pe)[-1]
            if fits and [word & 31 for word, _ in own] == list(parts):
                yield from (1 + rest for rest in every_length(rows[len(parts) :], pe))

    make = Stimulus(MERGED, 1, "optimal")
    for pe, _ in product((16, 64), range(20)):
        code = random_code(make, 32)
        shortest = min(every_length(base_program(code).tolist(), pe))
        assert len(FastSsc(pe).whole_program(code)) == shortest


def test_the_optimal_choice_beats_the_papers_order_where_f_g0_splits_two_pairs():
    code = PolarCode(bytes(24) + bytes([INFO, 0, INFO, INFO]) * 26)
    greedy, optimal = (FastSsc(128, optimal=choice).instructions(code) for choice in (False, True))
    assert greedy[:3].tolist() == [Op.F, Op.F_G0, Op.G0]
    assert optimal[:2].tolist() == [Op.Fx2, Op.G0x2] and len(optimal) == len(greedy) - 1


@pytest.mark.parametrize(
    ("words", "status"),
    [
        ([Op.P_01], Status.OK),
        ([25], Status.BAD_NODE),
        ([Op.G], Status.BAD_ORDER),
        ([Op.F] * 4, Status.BAD_ORDER),
        ([Op.F, Op.Rep], Status.BAD_COUNT),
        ([Op.P_01, Op.C], Status.TOO_LONG),
    ],
)
def test_a_program_gets_its_status(words, status):
    config = packet.pack(PolarCode(bytes([INFO] * 32)), np.array(words))
    assert packets.unpack_result(MERGED.predict(config, bytes(32)).result)[0]["status"] == status


def test_a_frozen_set_is_listed_as_a_program(tmp_path):
    file = tmp_path / "frozen.txt"
    file.write_text("\ufeff# the first half\r\n[" + ", ".join(map(str, range(17))) + "]\r\n")
    _, only, last = passing("program", "--n=32", f"--frozen={file}").splitlines()
    assert only.split()[2:4] == ["P-0SPC", "0..31"] and "1 instructions" in last
    assert_refused(polardv("program", "--n=32", "--k=9", "--merges=Fx9"), "MERGES=Fx9", "Rate0-ML")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0\n32", "line 2: '32'"),
        ("1 x", "'x'"),
        ("-1", "'-1'"),
        ("1 1 0", "twice"),
        ("", "no leaf"),
    ],
)
def test_a_bad_frozen_set_is_refused(tmp_path, text, cause):
    (tmp_path / "frozen.txt").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_frozen(str(tmp_path / "frozen.txt"), 32)
