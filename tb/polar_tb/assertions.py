"""Finds failed RTL assertions in a Verilator log."""

import re

from polar_tb.outcome import Failure

# A failed assertion must not end the run: the comparer may yet name the node that caused it.
KEEP_GOING = "+verilator+error+limit+1000000"
PERIOD = 2000  # Of the clock, in the simulator's steps of 1 ps.

_FAILED = re.compile(r"\[(\d+)\] %Error: (\S+:\d+): Assertion failed in ([^\s:]+)")


def first_assertion(log: str) -> Failure | None:
    if match := _FAILED.search(log):
        time, place, name = match.groups()
        return Failure("assertion", "none to fail", f"{name} ({place})", cycle=int(time) // PERIOD)
    return None
