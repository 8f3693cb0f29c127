"""A Liberty library, and its units of delay and area: the FO4 and the NAND2 equivalent."""

import json
import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from polar_flow.tools import build_cache, toolchain, yosys
from polar_flow.tools.cells import opensta
from polar_flow.tools.cells.netlist import Cell, CellType, Netlist
from polar_flow.util import temporary_folder
from polar_model.errors import InputError

# The Liberty file gives these two cells other areas than their layouts have.
_OSU018_AREAS = re.compile(r"(cell \((?:OAI21X1|NAND3X1)\) \{\s*area : )\d+"), r"\g<1>32"
_PROBE = """
read_liberty -lib cells.lib
read_verilog -icells <<END
module inverter(input a, output y); assign y = ~a; endmodule
module nand2(input a, b, output y); assign y = ~(a & b); endmodule
module buffer(input a, output y); \\$_BUF_ b (.A(a), .Y(y)); endmodule
END
techmap inverter nand2
abc -liberty cells.lib -script +strash;amap
write_json cells.json
"""
_DIRECTIONS = "input", "output"
_CHAIN_SDC = """
create_clock -name clock -period 1
set_input_delay 0 -clock clock [all_inputs]
set_output_delay 0 -clock clock [all_outputs]
"""


@dataclass(frozen=True)
class CellLibrary:
    name: str
    path: Path  # In the cache, under the hash of its content.
    kinds: dict[str, CellType]
    inverter: CellType
    nand2: CellType
    buffer: CellType

    @classmethod
    def read(cls, given: Path | None) -> "CellLibrary":
        """With no file given, it is osu018."""
        source = given or opensta.osu018()

        def fill(folder: Path) -> None:
            text = source.read_text("latin-1")
            text = text if given else re.sub(*_OSU018_AREAS, text)
            (folder / "cells.lib").write_text(text, "latin-1")
            try:
                yosys.run(_PROBE, folder)
            except (yosys.Rejected, InputError) as problem:
                raise InputError(f"Yosys cannot map onto LIBERTY={source}: {problem}") from None

        version = toolchain.find(toolchain.YOSYS).version
        folder = build_cache.folder([source, bool(given), _OSU018_AREAS, _PROBE, version], fill)
        modules = json.loads((folder / "cells.json").read_text())["modules"]
        kinds = {}
        for name, module in modules.items():
            ports = module["ports"].items()
            ins, outs = ((*(p for p, v in ports if v["direction"] == d),) for d in _DIRECTIONS)
            kinds[name] = CellType(name, float(module["attributes"].get("area", 0)), ins, outs)
        probes = []
        for name in "inverter", "nand2", "buffer":
            found = [kinds.get(cell["type"]) for cell in modules[name]["cells"].values()]
            if len(found) != 1 or not found[0] or not found[0].area:
                raise InputError(f"LIBERTY={source} has no {name} with an area")
            probes.append(found[0])
        return cls(source.stem if given else "osu018", folder / "cells.lib", kinds, *probes)

    def longest_paths(self, netlist: Netlist, sdc: str) -> list[opensta.TimedPath]:
        with temporary_folder() as folder:
            (folder / "cells.lib").symlink_to(self.path)
            (folder / "top.sdc").write_text(sdc)
            with (folder / "netlist.v").open("w") as file:
                file.writelines(netlist.verilog())
            return opensta.longest_paths(folder)

    def fo4_ns(self) -> float:
        """Return the delay of an inverter that drives four like it, as a mean of rise and fall."""
        [entry], [way_out], stages = self.inverter.inputs, self.inverter.outputs, range(0, 40, 4)
        cells = [
            Cell(self.inverter, {entry: net, way_out: after + load})
            for net, after in pairwise(stages)
            for load in range(4)
        ]
        chain = Netlist({"a": [stages[0]]}, {"y": [stages[-1]]}, cells)
        [path] = self.longest_paths(chain, _CHAIN_SDC)
        arrivals = [*dict(path.points).values()]  # That of each stage's output.
        return (arrivals[7] - arrivals[5]) / 2
