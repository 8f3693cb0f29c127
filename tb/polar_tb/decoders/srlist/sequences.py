"""Tests of the SR-List decoder's instruction list."""

from collections.abc import Iterator
from itertools import product
from typing import cast

import numpy as np

from polar_model.code import Check
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.sr_core import program
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import Kind, Node, max_sr_stage
from polar_tb.decoders.srlist.fields import field_limits
from polar_tb.seq_lib import Drain, Frame, StallConfig, Step, Stimulus, by_name
from polar_tb.seq_lib.common import COMMON, among_good_frames, with_word
from polar_tb.seq_lib.random_codes import any_llrs
from polar_tb.sr_core.shapes import fork_counts, legal_shapes, with_shortening


def node_shapes(make: Stimulus) -> Iterator[Step]:
    """Every legal shape of node, whether 5G has it or not, with and without shortened leaves."""
    model = cast(SrCore, make.model)
    shapes = legal_shapes(model.s_max)
    shortened = [with_shortening(make, shape, model.s_max) for shape in shapes * 2]
    shapes = [node for shape in shapes for node in fork_counts(shape, model)] + shortened
    order = make.rng.permutation(len(shapes))
    for start in range(0, len(shapes), 12):
        chosen = sorted((shapes[i] for i in order[start : start + 12]), key=lambda one: -one.stage)
        # The first node fills the list; falling sizes keep every node aligned.
        yield _frame(make, [Node(0, 5, Kind.SPC), Node(0, 5, Kind.R1), *chosen], 512)
    # With LLRs of full size, a REP node leaves a saturated metric in a list that is not yet full.
    by_kind = {(shape.kind, shape.depth > 0): shape for shape in legal_shapes(model.s_max)}
    for node in by_kind.values():
        least_forks = min(fork_counts(node, model), key=lambda one: one.forks(model.limits))
        config = _frame(make, [Node(0, 5, Kind.REP), least_forks], 64).config
        yield Frame(config, packets.pack_llrs(np.full(64, model.arithmetic.llr_max)))


def fork_budgets(make: Stimulus) -> Iterator[Step]:
    """Each budget on each kind of node. Only a fast build takes any, and only on a G-PC node."""
    model = cast(SrCore, make.model)
    shapes = legal_shapes(model.s_max)
    if not model.fast:
        shapes = [*{shape.kind: shape for shape in shapes}.values()]
    for shape, budget in product(shapes, range(program.MAX_BUDGET + 1)):
        frame = _frame(make, [Node(0, 5, Kind.SPC), shape], 64)
        yield with_word(frame, 2, program.NODE, reserved=budget + 1)


def long_programs(make: Stimulus) -> Iterator[Step]:
    """Lists that fill the instruction FIFO, back to back, and lists that overflow it."""
    model = cast(SrCore, make.model)
    frames = []
    for extra in (0, -1, 1, 0, 40):
        count = model.max_nodes + extra
        kinds = [Kind.R1, *(make.pick((Kind.R0, Kind.R1, Kind.PC)) for _ in range(count - 1))]
        frames.append(_frame(make, [Node(0, 0, kind) for kind in kinds], 512))
    yield from frames
    yield StallConfig(config=0.5)  # Gaps that end as the FIFO gets room.
    yield from frames[:2] * 2
    yield Drain()
    yield StallConfig()
    yield from among_good_frames(make, frames)
    yield frames[0]  # The nodes behind a bad header are dropped, so they need no room.
    yield with_word(frames[1], 0, packets.HEADER, reserved=1)


def bad_programs(make: Stimulus) -> Iterator[Step]:
    """Each kind of illegal node, gaps, overlaps and wrong counts, each followed by a good frame."""
    s_max = cast(SrCore, make.model).s_max
    lone = [
        Node(0, 6, Kind.R1), Node(0, 7, Kind.R1), Node(2, 2, Kind.R1), Node(256, 2, Kind.R1),
        Node(0, 2, Kind.R1, shortened=16), Node(0, 3, Kind.R1, 1, 2), Node(0, 3, Kind.R1, 0, 1),
        Node(0, 3, Kind.R0, 1), Node(0, 3, Kind.REP, 1), Node(0, 3, Kind.REP, shortened=128),
        Node(0, 1, Kind.PC), Node(0, 0, Kind.PC, 1), Node(0, 0, Kind.PC, shortened=1),
        Node(0, 0, Kind.SPC), Node(0, 1, Kind.TYPE3), Node(0, 0, Kind.TYPE3),
        Node(0, 2, Kind.TYPE3, 1), Node(0, 0, Kind.R1, 1), Node(0, 2, Kind.SPC, shortened=1),
        Node(0, 3, Kind.TYPE3, 1, shortened=32), Node(0, max_sr_stage(s_max) + 1, Kind.R1, 1),
        Node(0, 4, Kind.R1, min(s_max.bit_length(), 3), shortened=(s_max == 8) << 16),
    ]  # fmt: skip
    bad = [_packets(make, [node], 256, 1) for node in lone]
    bad.append(_packets(make, [Node(0, 5, Kind.R1)], 32, 32))  # The root.
    good = make.noisy(NrConfig("ul", 40, 128))[0]
    words = packets.to_words(good.config)
    for fields in [{"kind": 6}, {"kind": 7}, *({"reserved": 1 << bit} for bit in range(11))]:
        bad.append(with_word(good, 1 + make.below(len(words) - 1), program.NODE, **fields))
    gap, twice, turned = words[:2] + words[3:], words[:3] + words[2:], words[:1] + words[:0:-1]
    for broken in (gap, twice, turned, words[:-1], words[:1] + words[2:]):
        bad.append(Frame(packets.from_words(broken), good.llrs))
    bad.append(Frame(packets.from_words(gap), good.llrs[:32]))  # The first of two faults counts.
    for _ in range(16):  # Any one bit. A few of these are still legal.
        flipped = list(words)
        flipped[1 + make.below(len(words) - 1)] ^= 1 << make.pick((*range(8), *range(32, 53)))
        bad.append(Frame(packets.from_words(flipped), good.llrs))
    yield from among_good_frames(make, bad)


def _frame(make: Stimulus, shapes: list[Node], n: int) -> Frame:
    """Lay `shapes` end to end, from a random multiple of 32 on."""
    position, nodes = 32 * make.below((n - sum(node.size for node in shapes)) // 32 + 1), []
    for node in shapes:
        nodes.append(node._replace(position=position))
        position += node.size
    return _packets(make, nodes, n, sum(node.info.bit_count() for node in nodes))


def _packets(make: Stimulus, nodes: list[Node], n: int, k: int) -> Frame:
    return any_llrs(make, program.pack(packets.Header(0, n, k, Check()), nodes), n)


SCENARIOS = COMMON | by_name(node_shapes, fork_budgets, long_programs, bad_programs, field_limits)
