"""Evaluates a netlist in binary AIGER, once a cycle. The format lists its AND gates in order.

A literal is twice the number of a net, and one more for its inverse. Net 0 is the constant 0; the
inputs, the flip-flops and the gates follow.
"""

import re
from collections import defaultdict
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from polar_model.util.arrays import Bits
from polar_model.util.jit import jit
from polar_tb.harness.pin_level.host import Levels

_Literals = NDArray[np.uint32]


class Gates:
    """A netlist with one clock. Its flip-flops, and each unknown input, get random values."""

    def __init__(self, path: Path, rng: np.random.Generator) -> None:
        with path.open("rb") as file:
            nets, inputs, flops, outputs, gates, *more = map(int, file.readline().split()[1:])
            outputs += sum(more)  # ABC may list them as bad states, with the letter b.
            lines = [int(file.readline().split()[0]) for _ in range(flops + outputs)]
            rest = file.read()
        self._next, driven = np.split(np.array(lines, np.uint32), [flops])
        self._operands = np.zeros((gates, 2), np.uint32)
        self._flops = slice(1 + inputs, 1 + inputs + flops)
        size = _unpack(np.frombuffer(rest, np.uint8), self._flops.stop, self._operands)
        symbols = rest[size:].decode(errors="replace")
        self._inputs = {name: 1 + places for name, places in _ports("i", symbols).items()}
        self._outputs = {name: driven[places] for name, places in _ports("[ob]", symbols).items()}
        self._rng, self._values = rng, rng.integers(0, 2, 1 + nets, np.uint8)
        self._values[0] = 0
        self.widths = {name: len(places) for name, places in self._inputs.items()}

    def cycle(self, inputs: Levels) -> Levels:
        for name, level in inputs.items():
            bits = np.frombuffer(level.encode(), np.uint8) - ord("0")
            junk = self._rng.integers(0, 2, len(bits))
            self._values[self._inputs[name]] = np.where(bits > 1, junk, bits)
        _settle(self._values, self._flops.stop, self._operands)
        levels = {name: self._read(nets) + ord("0") for name, nets in self._outputs.items()}
        self._values[self._flops] = self._read(self._next)
        return {name: level.tobytes().decode() for name, level in levels.items()}

    def _read(self, literals: _Literals) -> Bits:
        return np.array(self._values[literals >> 1] ^ (literals & 1), np.uint8)


def _ports(kind: str, symbols: str) -> dict[str, NDArray[np.int64]]:
    """Return the places of each port's bits among the inputs or the outputs, the highest first."""
    found = defaultdict(list)
    for place, name, bit in re.findall(rf"(?m)^{kind}(\d+) (\w+)(?:\[(\d+)\])?$", symbols):
        found[name].append((-int(bit or 0), int(place)))
    return {name: np.array([place for _, place in sorted(bits)]) for name, bits in found.items()}


@jit
def _unpack(data: Bits, first: int, operands: _Literals) -> int:
    """Each operand is a difference, in groups of seven bits. Return the bytes that they took."""
    at = 0
    for gate in range(len(operands)):
        literal = 2 * (first + gate)
        for side in range(2):
            shift, more = 0, True
            while more:
                literal -= int(data[at] & 127) << shift
                more, shift, at = data[at] > 127, shift + 7, at + 1
            operands[gate, side] = literal
    return at


@jit
def _settle(values: Bits, first: int, operands: _Literals) -> None:
    for gate in range(len(operands)):
        a, b = operands[gate, 0], operands[gate, 1]
        values[first + gate] = (values[a >> 1] ^ a) & (values[b >> 1] ^ b) & 1
