"""Who has the SCU, the RSU and the BNU in each cycle (sections III-A and IV), compiled.

An attempt is a list of work, one item for each cycle that it would take alone. Two such lists are
played against each other by the rules of docs/interleaved.md. No LLR has a part in this.
"""

from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polar_model.sr_core.nodes import Kind
from polar_model.sr_core.timing import SCU_INPUTS
from polar_model.util.arrays import Indices
from polar_model.util.jit import jit

TRACED_CYCLES = 64
ALONE = 255  # In place of the partner's kind.
SR = 8  # Added to the partner's kind if that is the source of an SR node.


class Activity(IntEnum):
    """What a context does in a cycle. EARLY is during the other context's turn in the BNU."""

    NOTHING = 0
    WAITS_FOR_SCU = 1
    SCU = 2
    WAITS_FOR_RSU = 3
    WAITS_FOR_BNU = 4
    RSU = 5
    RSU_EARLY = 6
    LOAD = 7
    LOAD_EARLY = 8
    WAGNER = 9
    FORK = 10
    CUT_FORK = 11  # The last one, by S2.
    COMMIT = 12


# An item of work: its unit, a detail, and its node.
_END, _SETUP, _SCU, _RSU, _LOAD, _WAGNER, _FORK, _COMMIT = range(8)
_UNIT, _DETAIL, _NODE = range(3)
_SETUP_CYCLES = 2  # To read the first leaves, and to make the first node.
_BASIC, _UNSORTED, _SORTED = range(3)  # Details of a load. That of a fork: S2 may end there.
# What is noted of a node.
FORKS, PARTNER, COMMITTED, _CYCLES, _KIND = range(5)
_R1, _SPC, _TYPE3 = int(Kind.R1), int(Kind.SPC), int(Kind.TYPE3)
NO_ROWS = np.frombuffer(b"", np.int64).reshape(0, 8)  # Read-only, like every program.


class Plan(NamedTuple):
    """One attempt's work, and the record of how it went."""

    work: Indices
    at: Indices  # One number: the next item.
    switches: Indices  # S1 and S2.
    notes: Indices
    activity: NDArray[np.uint8]

    @classmethod
    def of(cls, rows: Indices, n: int, least: Indices, *switches: bool) -> "Plan":
        """`rows` is a program of `tree.walk`, and `least` the forks that S2 never cuts."""
        work, notes = _list_work(rows, n, least)
        activity = np.zeros((len(rows), TRACED_CYCLES), np.uint8)
        return cls(work, np.zeros(1, np.int64), np.array(switches, np.int64), notes, activity)

    @classmethod
    def idle(cls) -> "Plan":
        plan = cls.of(NO_ROWS, 32, np.ones(3, np.int64), False, False)
        plan.at[0] = _SETUP_CYCLES
        return plan

    @property
    def finished(self) -> bool:
        return bool(self.work[self.at[0], _UNIT] == _END)

    @property
    def committed(self) -> int:
        """How many nodes are done."""
        return int(self.work[self.at[0], _NODE])


@jit
def _list_work(rows: Indices, n: int, least: Indices) -> tuple[Indices, Indices]:
    work, notes = np.zeros((3 + 24 * len(rows), 3), np.int64), np.zeros((len(rows), 5), np.int64)
    work[:_SETUP_CYCLES, _UNIT], count = _SETUP, _SETUP_CYCLES
    for node in range(len(rows)):
        position, stage, kind, depth, reps, _, _, forks = rows[node]
        first = count
        # A pass starts at the lowest stored ancestor that the previous node shares.
        sizes = (n, 256 if n == 1024 else n, 128, 16, 2)
        top = n
        for size in sizes:
            top = size if node and size < n and position % size else top
        for level in range(len(sizes)):
            size = sizes[level]
            if 1 << stage < size <= top and (not level or size < n):
                for _ in range(max(1, size // SCU_INPUTS)):
                    work[count, :2], count = (_SCU, size), count + 1
        if reps:
            work[count, :2], count = (_RSU, 0), count + 1
        detail = _SORTED if reps else _UNSORTED if depth else _BASIC
        work[count, :2], count = (_LOAD, detail), count + 1
        if kind in (_SPC, _TYPE3):
            work[count, :2], count = (_WAGNER, 0), count + 1
        for fork in range(1, forks + 1):
            work[count, :2], count = (_FORK, int(fork >= least[max(kind - _R1, 0)])), count + 1
        work[count, :2], count = (_COMMIT, 0), count + 1
        work[first:count, _NODE], notes[node, _KIND] = node, kind + SR * (depth > 0)
    work[count] = _END, 0, len(rows)
    return work, notes


@jit
def play(first: Plan, second: Plan, now: int, until: int) -> int:
    """Run the cycles from `now` to before `until`, or until a plan finishes. Return the next."""
    while now < until:
        one, other = first.work[first.at[0]], second.work[second.at[0]]
        if one[_UNIT] == _END and other[_UNIT] == _END:
            return until
        doings = _doing(first, second, True), _doing(second, first, False)
        kinds = _kind(first), _kind(second)
        ends = _step(first, doings[0], kinds[1], now) | _step(second, doings[1], kinds[0], now)
        now += 1
        if ends:
            break
    return now


@jit
def _doing(own: Plan, other: Plan, wins_ties: bool) -> int:
    unit, detail = own.work[own.at[0], _UNIT], own.work[own.at[0], _DETAIL]
    rival, rival_detail = other.work[other.at[0], _UNIT], other.work[other.at[0], _DETAIL]
    if unit == _SCU:  # The smaller stage is nearer to its node, and goes first.
        yields = rival == _SCU and rival_detail < detail + (not wins_ties)
        return (Activity.WAITS_FOR_SCU if yields else Activity.SCU).value
    if unit == _WAGNER:
        return Activity.WAGNER.value
    if unit == _FORK:
        return (Activity.CUT_FORK if _is_cut(own, other) else Activity.FORK).value
    if unit == _COMMIT:
        return Activity.COMMIT.value
    if unit not in (_RSU, _LOAD):
        return Activity.NOTHING.value
    if rival == _LOAD and rival_detail == _SORTED:
        return Activity.WAITS_FOR_RSU.value
    if rival not in (_WAGNER, _FORK):
        return (Activity.RSU if unit == _RSU else Activity.LOAD).value
    s1 = own.switches[0]
    if unit == _RSU:
        return (Activity.RSU_EARLY if s1 else Activity.WAITS_FOR_BNU).value
    rival_ends = _is_last(other) or (rival == _FORK and _is_cut(other, own))
    early = s1 and detail != _BASIC and rival_ends and not _is_last(own)
    return (Activity.LOAD_EARLY if early else Activity.WAITS_FOR_BNU).value


@jit
def _is_last(plan: Plan) -> bool:
    return bool(plan.work[plan.at[0] + 1, _UNIT] == _COMMIT)


@jit
def _is_cut(own: Plan, other: Plan) -> bool:
    """S2: tell whether a fork is the last, though more are due, because the other context waits.

    An SR node under S1 waits only when it has come to its load. Any other would from the next cycle
    on, once the SCU makes its LLRs.
    """
    at = other.at[0]
    rival, _, node = other.work[at]
    if rival in (_END, _SETUP):
        return False
    if other.switches[0] and other.notes[node, _KIND] >= SR:
        waits = rival == _LOAD
    else:
        waits = rival in (_RSU, _LOAD) or (rival == _SCU and other.work[at + 1, _UNIT] != _SCU)
    return bool(own.switches[1] and own.work[own.at[0], _DETAIL] and waits and not _is_last(own))


@jit
def _kind(plan: Plan) -> int:
    unit, _, node = plan.work[plan.at[0]]
    return ALONE if unit in (_END, _SETUP) else int(plan.notes[node, _KIND])


@jit
def _step(plan: Plan, doing: int, partner: int, now: int) -> bool:
    """Note one cycle, and move on unless it was a wait. Return whether the plan has just ended."""
    unit, _, node = plan.work[plan.at[0]]
    if unit == _END:
        return False
    if unit != _SETUP:
        notes = plan.notes[node]
        plan.activity[node, notes[_CYCLES]] = doing
        notes[_CYCLES] += 1
        if doing in (_WAITS_FOR_SCU, _WAITS_FOR_RSU, _WAITS_FOR_BNU):
            return False
        notes[FORKS] += unit == _FORK
        notes[PARTNER] = partner if unit == _LOAD else notes[PARTNER]
        notes[COMMITTED] = now
    plan.at[0] += 1
    while doing == Activity.CUT_FORK.value and plan.work[plan.at[0], _UNIT] == _FORK:
        plan.at[0] += 1
    return bool(plan.work[plan.at[0], _UNIT] == _END)


WAITS = Activity.WAITS_FOR_SCU, Activity.WAITS_FOR_RSU, Activity.WAITS_FOR_BNU
_WAITS_FOR_SCU, _WAITS_FOR_RSU, _WAITS_FOR_BNU = map(int, WAITS)
