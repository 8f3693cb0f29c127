"""How a Verilated program is run, and how its log is read."""

import os
import re
import signal
from typing import Final

from polar_model.errors import InputError
from polar_tb.core.outcome import Failure

PERIOD = 2000  # Of the clock, in the simulator's steps of 1 ps.
# In place of a power-up seed.
ZEROS: Final = None
ONES: Final = -1

_FAILED = re.compile(
    r"\[(\d+)\] %(?:Error|Fatal): (\S+:\d+): Assertion failed in ([^\s:]+):? ?(.*)"
)
_NO_MEMORY = re.compile(
    "bad_alloc|MemoryError|Cannot allocate memory|[Oo]ut of memory|failed to map segment"
)


def run_arguments(power_up_seed: int | None) -> list[str]:
    """Registers and memories power up with the seed's random contents, or `ZEROS` or `ONES`."""
    # A failed assertion must not end the run: the comparer may yet name the node that caused it.
    arguments = ["+verilator+error+limit+1000000"]
    if power_up_seed == ONES:
        arguments += ["+verilator+rand+reset+1"]
    elif power_up_seed is not None:
        seed = power_up_seed % (2**31 - 1) + 1
        arguments += ["+verilator+rand+reset+2", f"+verilator+seed+{seed}"]
    return arguments


def timeout_seconds() -> int:
    """Return the seconds after which a simulator whose time stands still is killed."""
    seconds = os.environ.get("POLARDV_TIMEOUT", "120")
    if not seconds.isdecimal() or not int(seconds):
        raise InputError(f"POLARDV_TIMEOUT must be a number of seconds, got {seconds!r}")
    return int(seconds)


def first_assertion(log: str, since: int = 0) -> Failure | None:
    for match in _FAILED.finditer(log):
        time, place, name, said = match.groups()
        if (cycle := int(time) // PERIOD) >= since:
            return Failure(
                "assertion",
                "none to fail",
                f"{name} ({place})" + f": {said}" * _has_text(said),
                cycle=cycle,
            )
    return None


def _has_text(said: str) -> bool:
    """Tell the message of `$error` or `$fatal` from Verilator's own."""
    return said.strip() not in ("", "'assert' failed.")


def timed_out() -> str:
    return (
        f"a simulator's time stood still for {timeout_seconds()} s, so there is no verdict. The "
        "machine may be overloaded, or the RTL may loop; POLARDV_TIMEOUT sets the limit"
    )


def machine_fault(status: int, log: str) -> str:
    """Return what ended a program if that was the machine, and not its input."""
    if _NO_MEMORY.search(log[-4000:]):
        return "it ran out of memory"
    if "No space left on device" in log[-4000:]:
        return "the disk is full"
    if -status in (signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGXCPU, signal.SIGXFSZ):
        return f"it was killed by {signal.Signals(-status).name}, perhaps for want of memory"
    return ""


def why_it_ended(status: int, log: str) -> str:
    """Describe a simulation that the design has ended."""
    said = re.search(r"%(?:Error|Fatal).*|\S+: Verilog \$finish", log.replace("- :0: Verilog", ""))
    return said[0] if said else f"a crash or an empty run (exit status {status})"
