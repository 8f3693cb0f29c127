"""The clock, time counted in cycles, and signals: found by their paths, and read."""

from collections.abc import Callable, Iterator
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.handle import Immediate
from cocotb.simtime import get_sim_time
from cocotb.triggers import Timer

from polar_model.errors import InputError
from polar_tb.core.probes import flat_name
from polar_tb.core.verilator import PERIOD


class UnknownValue(Exception):
    """A four-state simulator shows an x or a z where a value is needed. It fails the test."""


def start_clock(clock: Any) -> None:
    """Call it before time starts: an input's random power-up value could pass for a clock edge."""
    clock.value = Immediate(0)
    Clock(clock, PERIOD, "step", impl="gpi").start(start_high=False)


def cycle() -> int:
    """Return the number of the cycle that the current rising edge ends."""
    return int(get_sim_time("step")) // PERIOD


async def every(cycles: int, action: Callable[[], object]) -> None:
    while True:
        await Timer(cycles * PERIOD, "step")
        action()


def value(signal: Any) -> int:
    """Return the bits as an unsigned number."""
    return _number(str(signal.value), signal)


def read(signal: Any, size: int) -> bytes:
    """cocotb's own `to_bytes` takes twice as long."""
    return value(signal).to_bytes(size, "little")


def read_lanes(signal: Any, size: int, valid: int) -> Iterator[bytes]:
    """Yield each field of `size` bytes whose bit is set in `valid`. The others may be unknown."""
    bits, width = str(signal.value), 8 * size
    for lane in range(valid.bit_length()):
        if valid >> lane & 1:
            end = len(bits) - lane * width
            yield _number(bits[end - width : end], signal, lane * width).to_bytes(size, "little")


def _number(bits: str, signal: Any, lowest: int = 0) -> int:
    try:
        return int(bits, 2)
    except ValueError:
        bit = len(bits) - len(bits.rstrip("01"))
        name = signal._name + f"[{lowest + bit}]" * (len(bits) > 1)
        raise UnknownValue(f"{name} is {bits[~bit].lower()} in cycle {cycle()}") from None


def find(path: str) -> Any:
    """Return cocotb's handle of a signal within the top module."""
    found: Any = cocotb.top
    path = path.lstrip(".")
    names = flat_name(path) if cocotb.SIM_NAME.startswith("Icarus") else path.replace("[", ".[")
    for name in names.split("."):
        try:
            found = found[int(name[1:-1])] if name.startswith("[") else found[name]
        except (LookupError, TypeError):
            raise InputError(f"the design has no {path}") from None
    return found
