"""The model of the complete core: its ROMs, its configuration beat and its rule for repetition."""

import numpy as np
import pytest

from helpers import ROOT, records, reference
from polar_model.errors import InputError
from polar_model.formats.frames import FrameRecord
from polar_model.nr.config import LINKS, NrConfig
from polar_model.nr_core import roms
from polar_model.nr_core.model import NrCore
from polar_model.nr_core.request import Request, with_fields
from polar_model.protocol import packets
from polar_model.protocol.packets import Status
from polar_model.srlist.model import SrList
from polar_tb.core.frame import frames_of_line
from polar_tb.decoders.nr_core import blind_search, boundaries
from polar_tb.decoders.nr_core.frames import sent
from polar_tb.seq_lib import Stimulus

MODEL = NrCore()
BLIND = Request(NrConfig("dl", 39, 432), 0x1234, 0xABCD, 5, 0, (44, 61), (1, 2, 3))


def test_the_roms_are_those_of_the_models_tables():
    assert (ROOT / "rtl/nr_core/nr_core_tables_pkg.sv").read_text() == roms.package() + "\n"


def test_the_configuration_beat_has_the_manuals_layout():
    beat = 0x1234 | 0xABCD << 16 | 39 << 32 | 432 << 43 | 5 << 64 | 1 << 95
    beat |= 44 << 99 | 61 << 107 | 2 << 123 | 1 << 128 | 2 << 144 | 3 << 160 | 3 << 176
    assert BLIND.pack() == beat.to_bytes(24, "little") and Request.unpack(BLIND.pack()) == BLIND
    with pytest.raises(InputError, match="at most 4 sizes"):
        Request(BLIND.config, other_sizes=(1, 2, 3, 4)).pack()


@pytest.mark.parametrize(
    ("fields", "beats", "status"),
    [
        ({}, 14, Status.OK),
        ({"size_3": 255}, 14, Status.OK),
        ({}, 13, Status.LLR_SHORT),
        ({}, 15, Status.LLR_LONG),
        ({"a": 141}, 13, Status.BAD_HEADER),
        ({"reserved_high": 1}, 14, Status.BAD_HEADER),
        ({"g": 1729}, 55, Status.BAD_OPTION),
        ({"link": 4}, 14, Status.BAD_OPTION),
        ({"size_2": 141}, 13, Status.BAD_OPTION),
        ({"ssb": 1}, 14, Status.BAD_OPTION),
    ],
)
def test_a_frame_is_refused_for_its_first_fault(fields, beats, status):
    config, llrs = with_fields(BLIND.pack(), **fields), bytes(32 * beats)
    assert MODEL.status(config, llrs) == status
    assert packets.result_fields(MODEL.predict(config, llrs).result)["status"] == status


def test_the_references_illegal_pairs_are_refused():
    plain = Request(BLIND.config).pack()
    for case in records(reference("nr_polar_illegal.jsonl").read_text()):
        if 0 <= case["A"] < 2048 and 0 <= case["G"] < 32768:
            config = with_fields(plain, link=LINKS.index(case["link"]), a=case["A"], g=case["G"])
            assert MODEL.status(config, bytes(32)) == Status.BAD_HEADER, case


@pytest.mark.parametrize(
    ("copies", "values", "recovered"),
    [
        (2, [1, 1], 0),
        (2, [3, 3], 2),
        (2, [-5, -5], -2),
        (2, [127, 127], 31),
        (3, [127, 127, -128], 31),
        (4, [127, 127, -127, -111], 2),
        (16, [3] * 16, 3),
    ],
)
def test_copies_are_summed_exactly_then_rounded_to_even_and_saturated(copies, values, recovered):
    nr = NrConfig("dl", 12, 512 * copies)
    assert (MODEL.recover(nr, np.repeat(values, 512) * 1.0) == recovered).all()


def test_with_nothing_to_round_it_gives_what_srlist_gives_behind_python():
    make, srlist = Stimulus(MODEL, 1, "same"), SrList()
    for nr in filter(lambda one: one.e < 4 * one.n, (make.random_config() for _ in range(60))):
        steps = make.rng.integers(-6, 16, nr.g) * (1 - 2.0 * nr.encode(make.bits(nr.a)))
        frame = make.on_the_port(nr, np.resize(4 * steps, -(-nr.g // 32) * 32))
        fields, payload = packets.unpack_result(MODEL.predict(frame.config, frame.llrs).result)
        due = [srlist.decode(nr.code, row) for row in nr.recover(steps)]
        assert np.array_equal(payload, nr.join([one.payload for one in due]))
        assert fields["crc_ok"] == all(one.crc_ok for one in due)


def test_a_saved_blind_frame_opens_whole():
    frame = sent(Stimulus(MODEL, 1, "saved"), BLIND, 2, 3).numbered(7)
    [again] = frames_of_line(FrameRecord(*records(frame.line())), MODEL)
    assert again.line() == frame.line() and again.must_show == (("attempt", 3),)
    assert (again.config, again.llrs, again.nr) == (frame.config, frame.llrs, frame.nr)


@pytest.mark.parametrize("key", ["recovered", "quantised"])
def test_llrs_that_are_already_recovered_are_refused(key):
    with pytest.raises(InputError, match="needs the G LLRs"):
        frames_of_line(FrameRecord({"link": "ul", "A": 20, "G": 64, key: [1] * 64}), MODEL)


def test_each_side_of_each_boundary_has_a_pair():
    pairs = boundaries.pairs_by_bin()
    assert all(pairs.values()) and len(pairs) == 2 * len(boundaries.BOUNDARIES)
    assert NrConfig("ul", 360, 1088) in pairs["G >= 1088: just so"]
    assert NrConfig("ul", 360, 1087) in pairs["G >= 1088: just not"]


@pytest.mark.parametrize("numerology", blind_search.NUMEROLOGIES, ids=str)
def test_a_slot_has_several_dcis_and_a_candidate_on_every_cce(numerology):
    for seed in range(5):
        candidates = blind_search._candidates(numerology, seed)
        assert len({cce for one in candidates for cce in one}) == numerology.cces
        frames = blind_search._slot(Stimulus(MODEL, seed, "slot"), numerology)
        assert sum(frame.must_decode is not None for frame in frames) >= 3
