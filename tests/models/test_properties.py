"""What has to hold for every code, on codes that hypothesis draws."""

from itertools import pairwise

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from polar_model.arithmetic import FLOATING, Arithmetic
from polar_model.code import FROZEN, INFO, SHORTENED, Check, PolarCode
from polar_model.crc import CRC6, NO_CRC
from polar_model.fastssc import operations as ops
from polar_model.fastssc.model import FastSsc
from polar_model.fastssc.program import ml_leaves
from polar_model.fastssc.self_check import sc
from polar_model.interleaved.model import Interleaved
from polar_model.nr.config import LINKS, PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.nr.plain import PlainConfig
from polar_model.protocol import packets
from polar_model.reference.list_decoder import list_decode
from polar_model.sr_core.nodes import decompose
from polar_model.sr_core.program import is_legal
from polar_model.sr_core.self_check import _unpruned
from polar_model.srlist.model import SrList
from polar_model.tascl import special
from polar_model.tascl.model import TaScl
from polar_model.unrolled import tree
from polar_model.unrolled.model import Unrolled

MODELS = {
    "srlist": lambda config: SrList(),
    "interleaved": lambda config: Interleaved(),
    "tascl": lambda config: TaScl(),
    "fastssc": lambda config: FastSsc(),
    "unrolled": lambda config: Unrolled(config),
}
LISTS, S_MAX = st.sampled_from([1, 2, 4, 8]), st.sampled_from([2, 4, 8])
RNGS = st.integers(0, 1 << 32).map(np.random.default_rng)
FAST_SSC = st.builds(
    FastSsc,
    st.sampled_from(ops.PES),
    st.just(frozenset(ops.MERGES)) | st.frozensets(st.sampled_from(list(ops.MERGES))),
    st.booleans(),
    st.just(FLOATING),
)
WIDTHS = st.sampled_from([(4, 4), (6, 7), (7, 12)]).map(lambda bits: Arithmetic.fixed(*bits))


@st.composite
def configs(draw):
    """Any legal one. The least G, where bits are shortened or punctured, come up more often."""
    link = draw(st.sampled_from(["ul", "dl", *LINKS]))
    sizes = PAYLOAD_RANGE[link]
    a = draw(st.sampled_from(sizes[:20]) | st.sampled_from(sizes))
    legal = coded_range(link, a)
    return NrConfig(link, a, draw(st.sampled_from(legal[: 4 * a]) | st.sampled_from(legal)))


@st.composite
def subtrees(draw, size):
    """Any leaves, but often frozen ones and then information ones, as in the special nodes."""
    if size > 1 and draw(st.integers(0, size.bit_length())) > 1:
        return draw(subtrees(size // 2)) + draw(subtrees(size // 2))
    frozen = draw(st.sampled_from([0, 1, 2, size - 2, size - 1, size])) % (size + 1)
    return bytes([FROZEN] * frozen + [INFO] * (size - frozen))


@st.composite
def plain_codes(draw, lengths=(32, 64, 128)):
    n = draw(st.sampled_from(lengths))
    scattered = st.integers(0, (1 << n) - 1).map(lambda x: bytes(x >> j & 1 for j in range(n)))
    leaves = draw((subtrees(n) | scattered).filter(lambda leaves: INFO in leaves))
    crc = draw(st.sampled_from([CRC6, NO_CRC])) if leaves.count(INFO) > CRC6.length else NO_CRC
    return PolarCode(leaves, Check(crc))


CODES = plain_codes((32, 64, 128, 256)) | configs().map(lambda config: config.code)


@pytest.mark.parametrize("top", MODELS)
@given(config=configs(), rnti=st.integers(0, 65535), rng=RNGS)
@example(config=NrConfig("dl", 1, 36), rnti=65535, rng=np.random.default_rng(1))
@example(config=NrConfig("ul", 1705, 16385), rnti=0, rng=np.random.default_rng(1))
def test_what_is_encoded_is_decoded(top, config, rnti, rng):
    model, payload = MODELS[top](config), rng.integers(0, 2, config.a, np.uint8)
    llrs = config.recover((1.0 - 2.0 * config.encode(payload, rnti)) * model.arithmetic.llr_max)
    decoded = [model.decode(config.code, llr, config.decoder_rnti(rnti)) for llr in llrs]
    assert all(segment.crc_ok for segment in decoded)
    assert np.array_equal(config.join([segment.payload for segment in decoded]), payload)


def shape(kind, size):
    """Spell the leaves of a node: frozen, information or parity check."""
    frozen = {"R0": size, "REP": size - 1, "REP2": size - 2, "R1": 0, "SPC": 1, "SPC2": 2}
    return "P" if kind == "PC" else ("F" * frozen[kind]).ljust(size, "I")


def assert_tiled(code, nodes):
    """`nodes` are positions and leaves. Each is a subtree, and what none of them holds is frozen.

    A shortened leaf may stand in for any other.
    """
    found, end = ["F"] * code.n, 0
    for position, leaves in nodes:
        assert position >= end and position % len(leaves) == 0 and len(leaves).bit_count() == 1
        end = position + len(leaves)
        found[position:end] = leaves
    pairs = zip(found, code.settled, strict=True)
    found = "".join("S" if role == SHORTENED else leaf for leaf, role in pairs)
    assert found == "".join("FIPS"[role] for role in code.settled)


@given(CODES, S_MAX)
def test_srlists_nodes_tile_the_code(code, s_max):
    def leaves(node):
        lefts = (
            shape("REP" if node.reps >> t & 1 else "R0", node.size >> t + 1)
            for t in range(node.depth)
        )
        return "".join(lefts) + shape(node.kind.name.replace("TYPE3", "SPC2"), node.source_size)

    nodes = decompose(code, s_max)
    assert_tiled(code, [(node.position, leaves(node)) for node in nodes])
    assert all(one.position + one.size == after.position for one, after in pairwise(nodes))
    assert all(is_legal(node, code.n, s_max) for node in nodes)


@given(CODES, st.sampled_from([1, 2]))
def test_tascls_special_nodes_tile_the_code(code, fast_list):
    nodes = [
        (position, shape(special.Special(kind).name.replace("RATE", "R"), 1 << stage))
        for position, stage, kind, _, _ in special.program(code, fast_list).tolist()
    ]
    assert_tiled(code, nodes)
    sizes = [len(leaves) for _, leaves in nodes]
    assert sum(sizes) == code.n and max(sizes) <= special.SUB_LEAVES


@given(CODES, FAST_SSC)
def test_fast_sscs_program_tiles_the_code(code, model):
    words = model.whole_program(code)[:, 0].tolist()
    steps = ((step, word) for word in words for step in ops.steps(ops.Op(word & ops.OP_MASK)))

    def nodes(position, size):
        (step, word), half = next(steps), size // 2
        if step == ops.ML:
            assert size == 4
            yield position, ml_leaves(word)
        elif step in (ops.F, ops.G0):
            if step == ops.F:
                yield from nodes(position, half)
                assert next(steps)[0] == ops.G
            yield from nodes(position + half, half)
            assert next(steps)[0] == (ops.C if step == ops.F else ops.C0)
        else:
            yield position, shape({ops.RATE1: "R1", ops.SPC: "SPC", ops.REP: "REP"}[step], size)

    assert_tiled(code, nodes(0, code.n))
    assert not list(steps)
    assert model.program(code).status == packets.Status.OK


@given(CODES, LISTS, st.sampled_from([4, 8, 16, 32]))
def test_the_unrolled_tree_tiles_the_code(code, list_size, largest):
    nodes = tree.cut(code, list_size, largest)
    assert_tiled(code, [(node.position, shape(node.kind.name, node.size)) for node in nodes])
    for one, after in pairwise(nodes):
        assert one.paths == after.before <= list_size
        assert one.position + one.size == after.position or one.paths == 1


def received(code, rng):
    """Noise with no ties, on a word of the code."""
    word = code.encode_info(rng.integers(0, 2, code.k, np.uint8))
    return rng.normal(1.0 - 2.0 * word, rng.uniform(0.5, 2))


def assert_same_list(got, wanted):
    (bits, metrics), (words, costs) = got, wanted
    order = np.argsort(metrics)[: np.isfinite(metrics).sum()]
    assert np.array_equal(bits[order], words)
    assert np.allclose(metrics[order], costs - costs[0])


@given(plain_codes(), LISTS, S_MAX, RNGS)
def test_with_all_forks_srlist_is_the_plain_list_decoder(code, size, s_max, rng):
    model = SrList(size, s_max, fork_limits=(size - 1,) * 3, arithmetic=FLOATING)
    llr = received(code, rng)
    charged = PolarCode(code.leaves.rstrip(bytes([FROZEN])))  # Those at the end cost nothing.
    wanted = list_decode(charged, llr, size, _unpruned(code, s_max))
    assert_same_list(model.final_list(code, llr), wanted)


@given(plain_codes(), LISTS, RNGS)
def test_an_unrolled_decoder_is_the_plain_list_decoder(code, size, rng):
    llr = received(code, rng)
    bits, metrics = Unrolled(PlainConfig(code), size, arithmetic=FLOATING).paths(llr)
    kept = size if code.check.crc.length else 1
    assert_same_list((bits, metrics), [part[:kept] for part in list_decode(code, llr, size)])


@given(plain_codes(), RNGS)
def test_with_one_path_tascls_fast_decoder_is_the_plain_one(code, rng):
    llr, stages = received(code, rng), TaScl(fast_list=1, arithmetic=FLOATING).stages
    assert_same_list(stages.fast_list_of(code, llr), list_decode(code, llr, 1))


@given(plain_codes(), FAST_SSC, RNGS)
def test_fast_ssc_is_the_plain_decoder(code, model, rng):
    llr = received(code, rng)
    assert np.array_equal(model.leaves(code, llr)[code.roles == INFO], sc(code, llr))


def trace_of(model, code, rng):
    """Decode noise: from nearly all ties to beyond the range."""
    limit = rng.choice([1, 7, 31, 127])
    llrs = packets.pack_llrs(rng.integers(-limit, limit + 1, code.n))
    return model.predict(model.configure(code), llrs).trace


def assert_never_falls(records):
    assert len(records)
    before = {0: 0}
    for record in records:
        alive, floor = np.flatnonzero(record["alive"]), int(record["floor_metric"])
        after = {slot: int(record["path_metric"][slot]) for slot in alive}
        assert min(after.values()) == 0
        assert floor < 1 << 12  # A negative one would wrap.
        assert all(after[slot] + floor >= before[record["parent"][slot]] for slot in alive)
        before = after


@given(CODES, LISTS, S_MAX, WIDTHS, RNGS)
def test_srlists_metrics_never_fall(code, size, s_max, rules, rng):
    model = SrList(size, s_max, arithmetic=rules, max_nodes=code.n)
    assert_never_falls(trace_of(model, code, rng))


@pytest.mark.parametrize("top", [Interleaved, TaScl])
@given(code=CODES, rules=WIDTHS, rng=RNGS)
def test_in_no_attempt_does_a_metric_fall(top, code, rules, rng):
    trace = trace_of(top(arithmetic=rules), code, rng)
    trace = trace[trace["alive"].any(axis=1)]  # D_s has paths only at the end of a sub-code.
    for attempt in {0, *trace["attempt"]}:
        assert_never_falls(trace[trace["attempt"] == attempt])


@given(plain_codes((32, 64)), LISTS, WIDTHS, RNGS)
def test_an_unrolled_decoders_metrics_never_fall(code, size, rules, rng):
    trace = trace_of(Unrolled(PlainConfig(code), size, arithmetic=rules), code, rng)
    entered = np.take_along_axis(trace["entry_metric"], trace["parent"], axis=1)
    live = trace["alive"] == 1
    assert live[:, 0].all()
    assert ((entered <= trace["path_metric"]) & (trace["path_metric"] <= rules.pm_max))[live].all()
