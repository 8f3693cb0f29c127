"""A flat netlist of library cells: joined from mapped blocks, buffered, and written for OpenSTA."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from polar_flow.tools.yosys import Rejected

MOST_FANOUT = 8
CLOCK_GATE = "clock_gate"
_LOW, _HIGH = -1, -2  # The nets of the constants.
_CONSTANTS = {"0": _LOW, "1": _HIGH, "x": _LOW, "z": _LOW}


class CellType(NamedTuple):
    name: str
    area: float
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]


@dataclass(slots=True)
class Cell:
    kind: CellType
    pins: dict[str, int]
    block: str = ""  # The path of the instance that it belongs to.
    register: str = ""  # The signal that it holds, if it is a flip-flop or a clock gate.

    @property
    def name(self) -> str:
        return ".".join(filter(None, (self.block, self.register)))


@dataclass(frozen=True)
class Block:
    """A mapped module as Yosys writes it in JSON, and the blocks that it instantiates, by name."""

    module: dict[str, Any]
    inner: Mapping[str, "Block"]


@dataclass
class Netlist:
    inputs: dict[str, list[int]]
    outputs: dict[str, list[int]]
    cells: list[Cell]
    new_net: Iterator[int] = field(default_factory=count)

    @classmethod
    def flattened(cls, top: Block, kinds: Mapping[str, CellType]) -> "Netlist":
        numbers, cells = count(), list[Cell]()
        driver: dict[int, int] = {}  # Of a net that a block only passes on.

        def place(block: Block, path: str, ports: Mapping[str, list[int]]) -> None:
            nets: dict[Any, int] = defaultdict(numbers.__next__, _CONSTANTS)
            for name, port in sorted(block.module["ports"].items(), key=_inputs_first):
                for bit, outer in zip(port["bits"], ports.get(name, ()), strict=False):
                    if nets.setdefault(bit, outer) != outer:
                        driver[outer] = nets[bit]
            for name, cell in block.module["cells"].items():
                pins = {pin: [nets[b] for b in bits] for pin, bits in cell["connections"].items()}
                if name in block.inner:
                    place(block.inner[name], f"{path}.{name}".lstrip("."), pins)
                elif cell["type"] != "$print":
                    if cell["type"] not in kinds:
                        raise Rejected(f"no cell of the library does the job of a {cell['type']}")
                    held = name.partition("$")[0]
                    single = {pin: bits[0] for pin, bits in pins.items()}
                    cells.append(Cell(kinds[cell["type"]], single, path, held))

        def source(net: int) -> int:
            while net in driver:
                net = driver[net]
            return net

        ports = top.module["ports"]
        nets = {name: [next(numbers) for _ in port["bits"]] for name, port in ports.items()}
        place(top, "", nets)
        for cell in cells:
            cell.pins = {pin: source(net) for pin, net in cell.pins.items()}
        inputs, outputs = (
            {n: [*map(source, nets[n])] for n in ports if ports[n]["direction"] == direction}
            for direction in ("input", "output")
        )
        return cls(inputs, outputs, cells, numbers)

    def sweep(self) -> None:
        """Remove what no output depends on. A clock gate drives nothing here, and stays."""
        drivers = {c.pins[pin]: c for c in self.cells for pin in c.kind.outputs if pin in c.pins}
        live = [cell for cell in self.cells if cell.register == CLOCK_GATE]
        waiting = [net for nets in self.outputs.values() for net in nets]
        waiting += (cell.pins[pin] for cell in live for pin in cell.kind.inputs)
        while waiting:
            if (cell := drivers.pop(waiting.pop(), None)) and cell.register != CLOCK_GATE:
                live.append(cell)
                waiting += (cell.pins[pin] for pin in cell.kind.inputs)
                for pin in cell.kind.outputs:
                    drivers.pop(cell.pins.get(pin, _LOW), None)
        kept = {*map(id, live)}
        self.cells = [cell for cell in self.cells if id(cell) in kept]

    def buffer(self, kind: CellType, clock: str) -> None:
        """Give each net with too many loads a tree. ABC has done so only within each block."""
        loads: dict[int, list[tuple[Cell, str]]] = defaultdict(list)
        for cell in self.cells:
            for pin in cell.kind.inputs:
                loads[cell.pins[pin]].append((cell, pin))
        ideal = {_LOW, _HIGH, *self.inputs.get(clock, ())}
        [entry], [way_out] = kind.inputs, kind.outputs
        for net, level in loads.items():
            while len(level) > MOST_FANOUT and net not in ideal:
                groups = [level[n : n + MOST_FANOUT] for n in range(0, len(level), MOST_FANOUT)]
                level = []
                for group in groups:
                    added = Cell(kind, {entry: net, way_out: next(self.new_net)}, group[0][0].block)
                    for cell, pin in group:
                        cell.pins[pin] = added.pins[way_out]
                    self.cells.append(added)
                    level.append((added, entry))

    def verilog(self) -> Iterator[str]:
        """Cell n is named `g<group>_<n>`. The bits of a register, in all lanes, are one group."""
        groups: dict[str, int] = defaultdict(count().__next__)
        names = {_LOW: "1'b0", _HIGH: "1'b1"}
        yield f"module top({', '.join([*self.inputs, *self.outputs])});\n"
        for direction, ports in ("input", self.inputs), ("output", self.outputs):
            for name, nets in ports.items():
                yield f"{direction} {f'[{len(nets) - 1}:0] ' * (len(nets) > 1)}{name};\n"
                for n, net in enumerate(nets):
                    bit = name + f"[{n}]" * (len(nets) > 1)
                    if names.setdefault(net, bit) != bit:
                        yield f"assign {bit} = {names[net]};\n"
        for n, cell in enumerate(self.cells):
            pins = (f".{pin}({names.get(net) or f'n{net}'})" for pin, net in cell.pins.items())
            group = groups[without_indices(cell.name)] if cell.register else ""
            yield f"{cell.kind.name} g{group}_{n} ({', '.join(pins)});\n"
        yield "endmodule\n"

    def cell_named(self, name: str) -> Cell | None:
        found = re.fullmatch(r"g\d*_(\d+)", name)
        return self.cells[int(found[1])] if found else None


def without_indices(name: str) -> str:
    return re.sub(r"\[\d+\]", "", name)


def _inputs_first(port: tuple[str, Any]) -> bool:
    return bool(port[1]["direction"] != "input")
