"""The node-based model against the paper's counts, a plain list decoder and exhaustive search."""

from itertools import product

import numpy as np
import pytest

from polar_model import channel
from polar_model.arithmetic import FLOATING, Arithmetic
from polar_model.code import INFO, PARITY, SHORTENED, PolarCode
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.nr.draw import random_config
from polar_model.protocol import packets
from polar_model.sr_core import program, self_check
from polar_model.sr_core.nodes import Kind, Node, decompose
from polar_model.srlist import statistics
from polar_model.srlist.model import SrList


def exact(list_size, s_max=4, arithmetic=FLOATING):
    return SrList(list_size, s_max, fork_limits=(list_size - 1,) * 3, arithmetic=arithmetic)


def received(config, rng):
    coded = config.encode(rng.integers(0, 2, config.a, np.uint8))
    llr = channel.awgn(coded, channel.threshold_db(config.k, config.e) - 0.5, rng)
    return FLOATING.quantise(config.recover(llr)[0])


def test_with_all_forks_the_list_equals_a_bit_by_bit_decoder():
    assert self_check.against_oracle() == (112, [])


def test_the_oracle_check_can_fail(monkeypatch):
    monkeypatch.setattr(self_check, "_unpruned", lambda code, s_max: set())
    assert self_check.against_oracle(frames=10)[1]


def test_downlink_node_statistics_are_those_of_the_papers_table_one():
    assert statistics.percentages("dl") == pytest.approx(statistics.PAPER["dl"], rel=0.003)


def test_wide_fixed_point_equals_floating_point():
    rng = np.random.default_rng(5)
    for _ in range(30):
        config = random_config(rng)
        llr = np.rint(received(config, rng) * 8)
        wide = exact(8, arithmetic=Arithmetic.fixed(40, 50)).final_list(config.code, llr)
        for got, wanted in zip(wide, exact(8).final_list(config.code, llr), strict=True):
            assert np.array_equal(got, wanted)


def test_a_list_that_holds_every_word_ranks_them_like_exhaustive_search():
    rng = np.random.default_rng(6)
    words = np.array(list(product((0, 1), repeat=5)), np.uint8)
    for _ in range(40):
        code = PolarCode.plain(32, np.delete(np.arange(31), rng.permutation(31)[:4]))
        llr = rng.normal(0, 2, 32)
        costs = np.array([np.abs(llr)[code.encode(word) != (llr < 0)].sum() for word in words])
        info, metrics = exact(32).final_list(code, llr)
        assert np.array_equal(info[np.argsort(metrics)], words[np.argsort(costs)])
        assert np.allclose(np.sort(metrics), np.sort(costs) - costs.min())


@pytest.mark.parametrize(
    ("code", "nodes", "scu", "npu"),
    [
        (("dl", 138, 432), 24, 45, 105),
        (("dl", 140, 432), 23, 44, 101),
        (("ul", 512, 1024), 53, 123, 220),
    ],
)
def test_counted_the_papers_way_the_cycles_are_the_papers(code, nodes, scu, npu):
    code = NrConfig(*code).code
    timing = SrList().timing(code)
    unsorted = sum(node.depth > 0 and not node.reps for node in decompose(code, 4))
    assert (timing.psu, timing.scu, timing.npu + unsorted) == (nodes, scu, npu)


@pytest.mark.parametrize("s_max", [2, 4, 8])
def test_nodes_tile_the_code_and_are_legal(s_max):
    rng = np.random.default_rng(s_max)
    codes = [random_config(rng).code for _ in range(200)]
    codes += [PolarCode.plain(64, rng.permutation(64)[: rng.integers(64)]) for _ in range(200)]
    for code in codes:
        nodes = decompose(code, s_max)
        packet = SrList(s_max=s_max).configure(code)
        rows = program.unpack(packet, 1024, s_max, 128, (2, 3, 3))[1]
        assert [Node(*row[:6]) for row in rows.tolist()] == nodes
        assert sum(node.info << node.position for node in nodes) == mask(code, INFO)
        start, end = nodes[0].position, nodes[-1].position + nodes[-1].size
        inside = (1 << end) - (1 << start)
        assert sum(n.shortened << n.position for n in nodes) == mask(code, SHORTENED) & inside
        late_parity = mask(code, PARITY) & -(1 << code.leaves.index(INFO))
        assert sum(1 << node.position for node in nodes if node.kind == Kind.PC) == late_parity


def mask(code, role):
    return sum(1 << leaf for leaf, value in enumerate(code.leaves) if value == role)


def test_the_papers_example_is_one_sr_node():
    code = PolarCode.plain(16, [*range(8), 8, 9, 10, 12])  # Fig. 1, as a right half.
    assert decompose(code, 4) == [Node(8, 3, Kind.SPC, depth=1, reps=1)]


def test_no_path_holds_a_shortened_one():
    config, model, rng = NrConfig("ul", 100, 150), SrList(), np.random.default_rng(7)
    nodes = decompose(config.code, 4)
    assert any(node.shortened for node in nodes)
    for _ in range(50):
        llrs = packets.pack_llrs(rng.integers(-31, 32, config.n))
        trace = model.predict(model.configure(config.code), llrs).trace
        for node, record in zip(nodes, trace, strict=True):
            assert not (record["partial_sums"].view("<u4") & node.shortened).any()


@pytest.mark.parametrize(
    ("change", "status"),
    [
        (lambda words: [words[0] | 1 << 63, *words[1:]], "BAD_HEADER"),
        (lambda words: [*words[:-1], words[-1] | 7 << 45], "BAD_NODE"),
        (lambda words: words[:2] + words[3:], "BAD_ORDER"),
        (lambda words: words[:-1], "BAD_COUNT"),
        (lambda words: words[:1], "BAD_COUNT"),
    ],
)
def test_a_bad_configuration_gives_its_status_and_no_trace(change, status):
    model = SrList()
    words = packets.to_words(model.configure(NrConfig("ul", 40, 128).code, frame=9))
    prediction = model.predict(packets.from_words(change(words)), bytes(128))
    header, payload = packets.unpack_result(prediction.result)
    assert (header["frame"], header["status"]) == (9, packets.Status[status])
    assert len(payload) == len(prediction.trace) == 0


def test_bad_arguments_are_named():
    code = NrConfig("ul", 512, 1024).code
    with pytest.raises(InputError, match="N=1024; this build takes 32 to 512"):
        SrList(n_max=512).configure(code)
    with pytest.raises(InputError, match="this build holds 128"):
        SrList().configure(PolarCode.plain(1024, range(1, 1024, 2)))
    with pytest.raises(InputError, match="got 3 LLRs"):
        SrList().decode(code, np.zeros(3))
    with pytest.raises(InputError, match="NaN"):
        SrList().decode(code, np.full(1024, np.nan))
