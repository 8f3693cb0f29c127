"""The frame-interleaved decoder in Mode III with S1 and S2, from its paper and the manual alone.

Sections are those of Ren et al., "A Node-Based Polar List Decoder with Frame Interleaving and
Ensemble Decoding Support", 2024; the cycles are those of docs/interleaved.md. The schedule is
played cycle by cycle, and srlist's reference decodes each node with the forks that it was given.
A frame is taken to have a buffer when it arrives, and a result to leave without a stall.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from itertools import count, pairwise
from typing import Any

import numpy as np

from polar_model.code import PolarCode
from polar_model.reference import srlist
from polar_model.reference.comparison import Answer, Case
from polar_model.reference.srlist import R1, REP, SPC, TYPE3, Node
from polar_model.util.arrays import Indices

_LEAST = {REP: 1, R1: 1, SPC: 1, TYPE3: 2}  # The forks that S2 never cuts.
_MODE_III_S1_S2 = 0b1111
_NO_PARTNER = 255


class Step(IntEnum):
    """What a context does in a cycle. The positive ones are the trace's `activity`."""

    PREPARE, CHECK, VERDICT = -1, -2, -3
    WAIT_SCU, SCU, WAIT_RSU, WAIT_BNU, RSU, RSU_OVERLAPPED = 1, 2, 3, 4, 5, 6
    LOAD, LOAD_OVERLAPPED, WAGNER, FORK, CUT_FORK, COMMIT = 7, 8, 9, 10, 11, 12


_IN_BNU = Step.LOAD, Step.WAGNER, Step.FORK


@dataclass
class Frame:
    case: Case
    graphs: list[Indices]
    records: list[dict[str, Any]]
    attempts: int = 0
    running: bool = False
    answer: Answer | None = None


def graphs(packet: bytes, n: int) -> list[Indices]:
    """Return for each graph the original index of every leaf and LLR (section III-B2)."""
    options, *lanes = np.frombuffer(packet[8:24], "<u2").tolist()
    if options & 0xF != _MODE_III_S1_S2:
        raise ValueError("the reference takes only Mode III with S1 and S2")
    index = np.arange(n)
    return [index] + [
        index % 32 + sum((index >> 5 + s & 1) << 5 + (lane >> 3 * s & 7) for s in range(5))
        for lane in lanes[: options >> 4 & 7]
    ]


def scu_cycles(n: int, node: Node, previous: Node | None) -> list[int]:
    """Return, for each cycle in the SCU, the size of the stage from which its pass starts."""
    stored = [n] + [size for size in (256 if n == 1024 else 0, 128, 16, 2) if node.size < size < n]
    shared = [s for s in stored if previous and previous.position // s == node.position // s]
    start = min(shared, default=n)
    return [size for size in stored if size <= start for _ in range(max(1, size // 128))]


class Attempt:
    """One frame on one graph. `steps` is what is left to do for its present node."""

    def __init__(self, frame: Frame, context: int) -> None:
        self.frame, self.context, self.number = frame, context, frame.attempts
        frame.attempts, frame.running = frame.attempts + 1, True
        self.graph, code = frame.graphs[self.number], frame.case.code
        permuted = PolarCode(code.roles[self.graph].tobytes(), code.check)
        self.paths = srlist.Paths(permuted, frame.case.llrs[self.graph])
        self.nodes = pairwise([None, *srlist.cut(permuted), None])
        self.node: Node | None = None
        self.steps = [Step.PREPARE, Step.PREPARE]
        self.passes: list[int] = []
        self.activity: list[Step] = []
        self.partner = _NO_PARTNER
        self.left_scu = 0  # The last cycle in which it had the SCU.

    @property
    def due(self) -> Step:
        return self.steps[0]

    @property
    def is_sr(self) -> bool:
        return bool(self.node and self.node.lefts)

    @property
    def forks(self) -> int:
        return self.activity.count(Step.FORK) + self.activity.count(Step.CUT_FORK)

    @property
    def in_bnu(self) -> bool:
        return self.due in (Step.WAGNER, Step.FORK)

    def do(self, step: Step) -> None:
        """Spend a cycle on `step`, which is the one that is due, a form of it, or a wait."""
        if step > 0:
            self.activity.append(step)
        if step in (Step.WAIT_SCU, Step.WAIT_RSU, Step.WAIT_BNU):
            return
        self.steps = [Step.COMMIT] if step == Step.CUT_FORK else self.steps[1:]
        if step == Step.SCU:
            del self.passes[0]
        if step == Step.COMMIT and self.node:
            record = self.paths.decode(self.node, self.forks)
            own = {"attempt": self.number, "context": self.context, "partner": self.partner}
            self.frame.records.append(record | own | {"activity": self.activity})
        if not self.steps:
            self._next_node()

    def _next_node(self) -> None:
        """Section IV-A."""
        previous, self.node = next(self.nodes)
        self.activity = []
        if (node := self.node) is None:
            self.steps = [Step.CHECK, Step.VERDICT]
            return
        self.passes = scu_cycles(len(self.graph), node, previous)
        self.steps = [Step.SCU] * len(self.passes) + [Step.RSU] * (REP in node.lefts) + [Step.LOAD]
        self.steps += [Step.WAGNER] * (node.kind in (SPC, TYPE3))
        self.steps += [Step.FORK] * node.forks(srlist.DEFAULTS) + [Step.COMMIT]

    def judge(self) -> None:
        """Algorithm 1: undo the permutation, and finish the frame unless another graph is due."""
        frame, leaves = self.frame, self.paths.leaves[:, np.argsort(self.graph)]
        result, payload = srlist.choose(frame.case.code, leaves, self.paths, frame.case.rnti)
        frame.running = False
        if result["crc_ok"] or frame.attempts == len(frame.graphs):
            frame.answer = Answer(frame.records, result | {"attempt": self.number}, payload)


def _step(own: Attempt, other: Attempt | None) -> Step:
    """Return what a context does in this cycle, from the state in which both begin it."""
    if other is None:
        return own.due
    if own.due == Step.SCU and other.due == Step.SCU:
        first = (own.passes[0], own.context) < (other.passes[0], other.context)
        return Step.SCU if first else Step.WAIT_SCU
    ahead = other.due in _IN_BNU and other.left_scu < own.left_scu
    if own.due in (Step.RSU, Step.LOAD) and ahead and other.due == Step.LOAD:
        return Step.WAIT_RSU
    if own.due == Step.RSU and ahead:  # S1, section IV-B.
        return Step.RSU_OVERLAPPED
    if own.due == Step.LOAD and ahead:
        last = other.in_bnu and (other.steps[1] == Step.COMMIT or _is_cut(other, own))
        overlaps = own.is_sr and last and own.steps[1] != Step.COMMIT
        return Step.LOAD_OVERLAPPED if overlaps else Step.WAIT_BNU
    return Step.CUT_FORK if _is_cut(own, other) else own.due


def _is_cut(own: Attempt, other: Attempt) -> bool:
    """S2, section IV-C: whether a fork in this cycle is the last, although more are allowed."""
    if own.steps[:2] != [Step.FORK] * 2 or not own.node or own.forks + 1 < _LEAST[own.node.kind]:
        return False
    return other.due == Step.LOAD or (not other.is_sr and other.steps[:2] == [Step.SCU, Step.LOAD])


def _partner(other: Attempt | None) -> int:
    return other.node.kind + 8 * other.is_sr if other and other.node else _NO_PARTNER


def decode(cases: Sequence[Case]) -> list[Answer]:
    frames = [Frame(case, graphs(case.packet, case.code.n), []) for case in cases]
    contexts: list[Attempt | None] = [None, None]
    check_from = 0  # The first cycle in which a CRC may be checked.
    for cycle in count():
        if all(frame.answer for frame in frames):
            break
        pairs = [(own, contexts[1 - own.context]) for own in contexts if own]
        moves = [(own, _step(own, other), _partner(other)) for own, other in pairs]
        judged = None
        for own, step, partner in moves:
            if step == Step.VERDICT:
                own.judge()
                judged, contexts[own.context] = own, None
                if answer := own.frame.answer:
                    check_from = cycle + 1 + -(-len(answer.payload) // 64) + 2
            elif step != Step.CHECK or cycle >= check_from:
                own.do(step)
                if step == Step.CHECK:
                    check_from = cycle + 3
                if step == Step.SCU:
                    own.left_scu = cycle
                if step in (Step.LOAD, Step.LOAD_OVERLAPPED):
                    own.partner = partner
        _start(frames, contexts, judged, cycle)
    return [frame.answer for frame in frames if frame.answer]


def _start(
    frames: list[Frame], contexts: list[Attempt | None], judged: Attempt | None, cycle: int
) -> None:
    """Give the oldest frame that wants an attempt a context (section III-B3)."""
    wanting = [f for f in frames if not (f.answer or f.running) and cycle >= f.case.arrival + 2]
    idle = [context for context in (0, 1) if contexts[context] is None]
    if judged:
        idle = [judged.context] if judged.frame.answer else []
    if wanting and idle:
        contexts[idle[0]] = Attempt(wanting[0], idle[0])
