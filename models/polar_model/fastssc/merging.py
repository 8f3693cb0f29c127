"""Which base operations to merge: by the paper's guidelines (section IV-C), or optimally."""

from functools import cache

import numpy as np

from polar_model.fastssc.operations import MERGES, OP_MASK, Op, stages
from polar_model.util.arrays import Indices
from polar_model.util.jit import jit

# The columns of a rule. The base operations follow.
_OP, _TOP, _FROM_TAIL, _LENGTH, _PARTS = range(5)


def merge(base: Indices, pe: int, allowed: frozenset[Op], optimal: bool) -> Indices:
    """Take the rows of `compiler.base_program`, and return fewer of the same form."""
    rules = _rules(pe, allowed)
    return _emit(base, rules, (_optimal if optimal else _greedy)(base, rules))


@cache
def _rules(pe: int, allowed: frozenset[Op]) -> Indices:
    rules = np.zeros((len(allowed), _PARTS + 5), np.int64)
    for rule, op in zip(rules, (op for op in MERGES if op in allowed), strict=True):
        row = op, stages(op, pe)[-1], op in (Op.Fx2, Op.G0x2), len(MERGES[op]), *MERGES[op]
        rule[: len(row)] = row
    return rules


@jit
def _matches(base: Indices, at: int, rule: Indices) -> bool:
    if at + rule[_LENGTH] > len(base):
        return False
    for part in range(rule[_LENGTH]):
        if base[at + part, 0] & OP_MASK != rule[_PARTS + part] or base[at + part, 1] > rule[_TOP]:
            return False
    return True


@jit
def _greedy(base: Indices, rules: Indices) -> Indices:
    """Return for each operation the rule that starts at it, or -1."""
    chosen, taken = np.full(len(base), -1), np.zeros(len(base), np.bool_)
    for index, rule in enumerate(rules):
        for turn in range(len(base)):
            at = len(base) - 1 - turn if rule[_FROM_TAIL] else turn
            if _matches(base, at, rule) and not taken[at : at + rule[_LENGTH]].any():
                chosen[at], taken[at : at + rule[_LENGTH]] = index, True
    return chosen


@jit
def _optimal(base: Indices, rules: Indices) -> Indices:
    """All that can be merged takes one cycle, so the fewest instructions are the fewest cycles."""
    chosen, fewest = np.full(len(base), -1), np.zeros(len(base) + 1, np.int64)
    for at in range(len(base) - 1, -1, -1):
        fewest[at] = 1 + fewest[at + 1]
        for index, rule in enumerate(rules):
            if _matches(base, at, rule) and 1 + fewest[at + rule[_LENGTH]] < fewest[at]:
                chosen[at], fewest[at] = index, 1 + fewest[at + rule[_LENGTH]]
    return chosen


@jit
def _emit(base: Indices, rules: Indices, chosen: Indices) -> Indices:
    rows, count, at = np.zeros_like(base), 0, 0
    while at < len(base):
        word, length = base[at, 0], 1
        if chosen[at] >= 0:
            word, length = rules[chosen[at], _OP], rules[chosen[at], _LENGTH]
        for part in range(at, at + length):
            rows[count, 0] |= word | base[part, 0] & ~OP_MASK
            rows[count, 1] = max(rows[count, 1], base[part, 1])
        count, at = count + 1, at + length
    return rows[:count]
