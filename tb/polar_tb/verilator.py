"""How a Verilated program is run, and how its log is read."""

import os
import re
from typing import Final

from polar_model.errors import InputError
from polar_tb.outcome import Failure

PERIOD = 2000  # Of the clock, in the simulator's steps of 1 ps.
# In place of a power-up seed.
ZEROS: Final = None
ONES: Final = -1

_FAILED = re.compile(r"\[(\d+)\] %Error: (\S+:\d+): Assertion failed in ([^\s:]+)")


def run_arguments(power_up_seed: int | None) -> list[str]:
    """Registers and memories power up with the seed's random contents, or `ZEROS` or `ONES`."""
    # A failed assertion must not end the run: the comparer may yet name the node that caused it.
    arguments = ["+verilator+error+limit+1000000"]
    if power_up_seed == ONES:
        arguments += ["+verilator+rand+reset+1"]
    elif power_up_seed is not None:
        arguments += [
            "+verilator+rand+reset+2",
            f"+verilator+seed+{power_up_seed % (2**31 - 1) + 1}",
        ]
    return arguments


def patience() -> int:
    """Return the seconds after which a simulator whose time stands still is killed."""
    seconds = os.environ.get("POLARDV_TIMEOUT", "120")
    if not seconds.isdecimal() or not int(seconds):
        raise InputError(f"POLARDV_TIMEOUT must be a number of seconds, got {seconds!r}")
    return int(seconds)


def first_assertion(log: str, since: int = 0) -> Failure | None:
    for match in _FAILED.finditer(log):
        time, place, name = match.groups()
        if (cycle := int(time) // PERIOD) >= since:
            return Failure("assertion", "none to fail", f"{name} ({place})", cycle=cycle)
    return None
