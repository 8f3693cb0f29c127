"""Tests of both decoders' nodes, and of the buffers between them."""

from collections import deque
from collections.abc import Iterator
from fractions import Fraction
from itertools import product
from typing import cast

import numpy as np

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED, Check, PolarCode
from polar_model.crc import CRC8, CRC24C
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.tascl import special
from polar_model.tascl.markov import Chain
from polar_model.tascl.model import PAPER_CODES, TaScl
from polar_model.tascl.special import SUB_LEAVES, Special
from polar_model.tascl.timeline import Timing, least_latency
from polar_tb.decoders.tascl.fields import field_limits
from polar_tb.decoders.tascl.frames import picked
from polar_tb.seq_lib import Drain, Frame, Reset, StallConfig, Step, Stimulus, by_name
from polar_tb.seq_lib.common import COMMON, SHORT, among_good_frames, with_word
from polar_tb.seq_lib.random_codes import any_llrs, miscounted, random_code
from polar_tb.sr_core import generated

SPEED_GAINS = Fraction(2), Fraction(3, 2)  # Those whose chains are covered.
_SMALL = NrConfig("ul", 24, 60)


def _model(make: Stimulus) -> TaScl:
    return cast(TaScl, make.model)


def special_shapes() -> dict[tuple[Special, int], bytes]:
    """Return leaves for each kind and size of special node."""
    shapes = {(Special.PC, 1): bytes([PARITY])}
    for size, shortened in product((1, 2, 4, 8, 16), (0, 1)):
        for frozen in range(size + 1):
            leaves = (bytes(frozen) + bytes([INFO]) * size)[: size - shortened]
            leaves += bytes([SHORTENED]) * shortened
            if (kind := special.kind_of(leaves)) is not None:
                shapes.setdefault((kind, size), leaves)
    return shapes


def special_nodes(make: Stimulus) -> Iterator[Step]:
    """Every special node of D_s, then leaves of every role in no order."""
    model, filler = _model(make), bytes([PARITY]) + bytes(SUB_LEAVES)
    parts = [(leaves + filler)[:SUB_LEAVES] for leaves in special_shapes().values()]
    order = [parts[index] for index in make.rng.permutation(len(parts))]
    leaves = bytes([INFO] * 8 + [FROZEN] * 7 + [INFO]) + b"".join(order)
    code = PolarCode(leaves.ljust(1024, bytes([FROZEN])), Check(CRC8))
    for _ in range(2):
        yield any_llrs(make, model.configure(code), code.n)
    full = model.arithmetic.llr_max * (1.0 - 2.0 * make.bits(code.n))
    yield Frame(model.configure(code), packets.pack_llrs(full))
    # A shortened leaf before an information leaf may be 1, and no parity check counts it.
    odd = bytes([SHORTENED, INFO, FROZEN, FROZEN, FROZEN, PARITY]).ljust(SUB_LEAVES, bytes(1))
    llrs = make.rng.integers(-8, 9, 256).astype(float)
    yield Frame(model.configure(PolarCode(odd * 16, Check(CRC8))), packets.pack_llrs(llrs))
    for _ in range(30):
        code = random_code(make, make.pick((32, 64, 128, 256)), parity=not make.below(2))
        yield any_llrs(make, model.configure(code, timing=Timing(600)), code.n)
    # Rate 1 does not fork, so the next sorts keep a dead path beside one whose metric saturates.
    code = PolarCode(bytes([INFO] * SUB_LEAVES + [FROZEN] * 15 + [PARITY]), Check(CRC8))
    for ones in 0, 2:  # They make the parity-check bit 0, and then 1.
        signs = np.tile(np.repeat([-1, 1], SUB_LEAVES // 2), 2)
        signs[:ones] *= -1
        yield Frame(model.configure(code), packets.pack_llrs(model.arithmetic.llr_max * signs))


def node_shapes(make: Stimulus) -> Iterator[Step]:
    """Every node of D_l, in frames that D_s fails."""
    model = _model(make)
    for sent in generated.node_shapes(make, model.stages.strong, model.configure):
        yield sent
        yield Drain()
    # A node that is frozen up to a shortened last leaf is R0, not REP.
    rate_1, filler = bytes([INFO]) * 32, bytes([SHORTENED, PARITY]) + bytes(32)
    almost_rep = b"".join((bytes(size - 1) + filler)[:32] for size in (2, 4, 8, 16, 32))
    # The second code has the leaves of one node, but the root is never a node.
    for leaves in rate_1 + almost_rep + 2 * rate_1, rate_1:
        code = PolarCode(leaves, Check(CRC24C, True, True))  # This CRC fails on all zeros.
        yield any_llrs(make, model.configure(code), code.n)
        yield Drain()


def paper_codes(make: Stimulus) -> Iterator[Step]:
    """Streams of P1, P2 and P3 at their own interval, with a burst that overflows the buffer."""
    for code in PAPER_CODES.values():
        margins = [None, 0, *[-2] * (3 * _model(make).zeta + 3), 1, None]
        yield from (make.plain(code, margin) for margin in margins)


def markov_states(make: Stimulus) -> Iterator[Step]:
    """Frames that D_s passes and fails, in an order that takes every transition of two chains."""
    model = _model(make)
    stages = model.stages
    nr = next(
        nr
        for nr in (NrConfig("ul", a, g) for g in (64, 128, 256, 512) for a in range(20, g - 11))
        if (period := stages.strong_period(nr.code)) % 6 == 0
        and period >= 2 * stages.fast_period(nr.code)
    )
    for beta in SPEED_GAINS:
        interval = int(period / beta)
        timing = Timing(interval, least_latency(interval, period, model.zeta))
        for fails in (False, *_tour(Chain(beta, model.zeta))):
            yield picked(make, nr, fails, timing)


def transitions(chain: Chain) -> set[tuple[int, bool]]:
    """Return each state that the chain can reach, with each verdict of D_s."""
    return set(product(chain.reachable(), (False, True)))


def _tour(chain: Chain) -> Iterator[bool]:
    """From the empty state, go on to the nearest transition that is left."""
    left, here = transitions(chain), 0
    while left:
        ways: deque[tuple[int, list[bool]]] = deque([(here, [])])
        while not (ahead := [fails for fails in (True, False) if (ways[0][0], fails) in left]):
            state, way = ways.popleft()
            ways += ((chain.successors[int(one), state], [*way, one]) for one in (False, True))
        for fails in [*ways[0][1], ahead[0]]:
            left.discard((here, fails))
            here = int(chain.successors[int(fails), here])
            yield fails


def false_pass(make: Stimulus) -> Iterator[Step]:
    """Frames in which D_s passes the CRC with a wrong word, so that D_l is never asked."""
    make.need_model()
    stages, nr, found = _model(make).stages, NrConfig("ul", 16, 40), 0
    while found < 4:
        sent = make.noisy(nr, -2)[0]
        llr = packets.unpack_llrs(sent.llrs, nr.n)
        fast, strong = stages.decode_fast(nr.code, llr), stages.strong.decode(nr.code, llr)
        if fast.crc_ok and not np.array_equal(fast.payload, strong.payload):
            found += 1
            yield sent


def timings(make: Stimulus) -> Iterator[Step]:
    """Intervals and latencies that are generous, too short or absent, and results that collide."""
    model = _model(make)
    period, own = model.stages.strong_period(_SMALL.code), model.timing(_SMALL.code)
    chosen = [Timing(period + late) for late in range(4)]
    chosen += [Timing(), Timing(1, 1), Timing(own.interval, period), Timing(200, 2000)]
    for timing in [*chosen, Timing(make.below(100), make.below(400))]:
        yield from (picked(make, _SMALL, make.below(5) > 0, timing) for _ in range(8))
    yield picked(make, _SMALL, True, Timing(4095, 4096))
    shared = Timing(300, 600 * (model.zeta + 2))  # One timing for every code.
    yield from (picked(make, make.random_config(), not make.below(2), shared) for _ in range(12))


def full_buffers(make: Stimulus) -> Iterator[Step]:
    """An output that stalls until both buffers are full, and then goes on, or meets a reset."""
    make.need_model()
    frames = 5 * _model(make).zeta + 10
    period = _model(make).stages.strong_period(_SMALL.code)
    yield StallConfig(result=0.6, run=400)
    yield from (picked(make, _SMALL, make.below(4) > 0) for _ in range(3 * frames))
    yield Drain()
    for delay in 2 * period, 3 * period, frames * period:
        yield StallConfig(result=1)
        yield from (picked(make, _SMALL, True, Timing()) for _ in range(frames))
        yield Reset(delay + make.below(8))
        yield StallConfig()
        yield picked(make, _SMALL, True)
        yield from make.clean(NrConfig(*make.pick(SHORT)))
        yield Drain()
    for early in range(period + 12):  # In each cycle of D_l.
        yield (frame := picked(make, _SMALL, True, Timing()))
        yield Reset(make.model.predict(frame.config, frame.llrs).cycles + 8 - early)
    # A reset forgets the last timing, so the same one waits for refused frames like a new one.
    good = picked(make, _SMALL, False)
    refused = with_word(good, 0, packets.HEADER, reserved=1)
    yield from (good, Drain(), Reset(0), StallConfig(result=1), refused, refused, good)
    yield from (Reset(2 * period), StallConfig(), good)
    # The timing of all ones is new after a reset too.
    longest = picked(make, _SMALL, False, Timing(0xFFFF, 0xFFFF))
    yield from (Drain(), Reset(0), StallConfig(result=1), refused, refused, longest)
    yield from (Reset(2 * period), StallConfig(), good)


def bad_options(make: Stimulus) -> Iterator[Step]:
    """Reserved bits and wrong counts of leaves, each among good frames."""
    good, bad = make.noisy(_SMALL)[0], list(miscounted(make))
    for bit in range(32, 64):
        words = packets.to_words(good.config)
        words[1] |= 1 << bit
        bad.append(Frame(packets.from_words(words), good.llrs))
    yield from among_good_frames(make, bad)


SCENARIOS = COMMON | by_name(
    special_nodes, node_shapes, paper_codes, markov_states, false_pass, timings, full_buffers,
    bad_options, field_limits,
)  # fmt: skip
