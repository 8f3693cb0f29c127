from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from helpers import passing
from polar_model import channel
from polar_model.code import INFO, transform
from polar_model.decoding import error_rate
from polar_model.nr.construction import reliability_order
from polar_model.nr.plain import PlainConfig
from polar_model.sr_core import self_check as node_exactness
from polar_model.tascl import adaptive, fast, self_check, sizing, special
from polar_model.tascl.markov import Chain
from polar_model.tascl.model import PAPER_CODES, TaScl
from polar_model.tascl.timeline import LlrBuffer
from polar_tb.decoders.tascl.sequences import special_shapes

P3 = PlainConfig(PAPER_CODES["P3"])


def test_the_fast_decoder_is_sc_with_one_path_and_ranks_codewords_with_two(monkeypatch):
    monkeypatch.setattr(node_exactness, "against_oracle", lambda: (0, []))
    assert self_check.against_oracle() == (86, [])


def test_a_special_node_gives_the_two_best_words_of_exhaustive_search():
    rng = np.random.default_rng(1)
    for (kind, size), leaves in special_shapes().items():
        roles = np.frombuffer(leaves, np.uint8)
        if size > 8 or INFO not in roles:
            continue
        words = np.zeros((1 << leaves.count(INFO), size), np.uint8)
        words[:, roles == INFO] = list(product((0, 1), repeat=leaves.count(INFO)))
        words = np.array([transform(word) for word in words])
        for llr in np.where(roles < 3, rng.normal(0, 2, (20, size)), 9.0):
            costs = ((words != (llr < 0)) * np.abs(llr)).sum(axis=1)
            word, cost, flips, more = fast.best_two(llr, roles, size, int(kind), 0)
            best = words[np.argsort(costs)[:2]] @ (1 << np.arange(size))
            assert [word, word ^ flips] == best.tolist()
            assert [cost, cost + more] == pytest.approx(np.sort(costs)[:2])


def test_the_patterns_of_the_papers_codes_have_the_nodes_of_equation_20():
    wanted = dict.fromkeys((0, 1, 2, 14, 15, 16), 1) | dict.fromkeys((7, 8, 9), 2)
    for code in PAPER_CODES.values():
        for leaves in (code.leaves[at : at + 16] for at in range(0, code.n, 16)):
            assert len(list(special.cut(leaves))) == wanted.get(leaves.count(0), 3)
    assert PAPER_CODES["P3"].roles[reliability_order(256)[128:]].all()


def test_the_five_designs_are_within_the_papers_cycles():
    two, one = TaScl(32).stages, TaScl(32, fast_list=1).stages
    for code, limits in zip(PAPER_CODES.values(), [(203, 647), (187, 651), (54, 168)], strict=True):
        assert two.fast_period(code) <= limits[0] and two.strong_period(code) <= limits[1]
    assert one.fast_period(PAPER_CODES["P1"]) <= 170


def test_the_chain_is_that_of_equation_10():
    passed, failed = Chain(Fraction(3), 1).successors.tolist()
    assert (passed, failed) == ([0, 0, 1, 2, 3, 4, 5], [3, 3, 4, 5, 6, 4, 5])


@pytest.mark.parametrize(
    ("fast_period", "strong_period", "zeta"), [(2, 6, 1), (2, 5, 1), (54, 116, 2)]
)
def test_the_chain_agrees_with_a_queue(fast_period, strong_period, zeta):
    rng, buffer, frames = np.random.default_rng(2), LlrBuffer(zeta), 200_000
    failing = np.flatnonzero(rng.random(frames) < 0.4).tolist()
    dropped = sum(not buffer.offer(frame * fast_period, strong_period) for frame in failing)
    chain = Chain(Fraction(strong_period, fast_period), zeta)
    assert dropped / frames == pytest.approx(chain.overflow(0.4), rel=0.05)
    runs = chain.overflows(np.full(100, 0.4), 2000, rng)
    assert runs.mean() / 2000 == pytest.approx(chain.overflow(0.4), rel=0.05)


def test_when_every_frame_fails_all_but_one_in_beta_overflow():
    assert Chain(Fraction(526, 197), 2).overflow(1) == pytest.approx(1 - 197 / 526)


def test_sizing_takes_the_smallest_buffer_and_then_idle_time():
    found = sizing.size(200, 640, 0.1, 1e-3)
    assert found.interval == 200 and found.overflow <= 1e-3
    assert Chain(Fraction(640, 200), found.zeta - 1).overflow(0.1) > 1e-3
    slower = sizing.size(200, 640, 0.5, 1e-3)
    assert slower.zeta == sizing.MAX_ZETA and slower.overflow <= 1e-3
    assert Chain(Fraction(640, slower.interval - 1), slower.zeta).overflow(0.5) > 1e-3


def test_only_overflow_loses_a_frame_that_the_strong_decoder_would_pass():
    payloads, llrs = error_rate.draw(P3, 1.0, 1, 0)
    model = TaScl(zeta=1)
    decoded = model.decode_stream(P3.code, 2 * llrs)
    strong = model.stages.strong.decode_stream(P3.code, 2 * llrs)
    assert all(
        one.crc_ok or one.overflow or not other.crc_ok
        for one, other in zip(decoded, strong, strict=True)
    )
    assert 0 < sum(one.overflow for one in decoded) < sum(one.attempt for one in decoded)
    assert len(payloads) == len(decoded)


def test_the_adaptive_baselines_grow_the_list_only_when_they_must():
    rng = np.random.default_rng(3)
    coded = P3.encode(rng.integers(0, 2, P3.a, np.uint8))
    llrs = [channel.awgn(coded, -2, rng) for _ in range(200)]
    sizes = [adaptive.decode(P3.code, llr)[1] for llr in llrs]
    simplified = [adaptive.decode(P3.code, llr, simplified=True)[1] for llr in llrs]
    assert set(sizes) == {1, 2, 4, 8, 16, 32}
    assert simplified == [1 if size == 1 else 32 for size in sizes]


@pytest.mark.long
def test_the_design_flow_ends_in_parameters_that_keep_the_loss():
    *_, check, chosen = passing(
        "design", "--n=256", "--k=128", "--crc=crc8", "--fer=0.03"
    ).splitlines()
    assert float(check.split()[-1].rstrip("%")) <= 30
    assert [word.partition("=")[0] for word in chosen.split()] == ["L", "LS", "ZETA", "INTERVAL"]
