"""Maps a design onto a cell library, block by block. Each block is cached by its own logic."""

import json
import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from pathlib import Path

from polar_flow.tools import build_cache, toolchain, yosys
from polar_flow.tools.build import Build
from polar_flow.tools.cells.library import CellLibrary
from polar_flow.tools.cells.netlist import CLOCK_GATE, MOST_FANOUT, Block, Netlist

_LEAST_GATED = 8  # Fewer flip-flops with one enable get multiplexers, and no clock gate.
_ABC = f"strash;dc2;&get,-n;&dch;&nf;&put;topo;buffer,-p,-c,-N,{MOST_FANOUT};upsize;dnsize"
# An ideal clock gate passes the clock on at once. It has a flip-flop's area and setup time.
_GATE = """
module gate(input e, c, output g);
  wire q;
  (* keep *) \\$_DFF_P_ _TECHMAP_REPLACE_ (.C(c), .D(e), .Q(q));
  assign g = c;
endmodule
"""
_SCRIPT = f"""
read_rtlil block.il
read_liberty -lib cells.lib
proc; opt_expr -mux_undef; opt; wreduce; peepopt; opt_clean; alumacc; opt; memory -nordff; opt -fast
techmap; opt -fast
dfflegalize -cell $_DFF_?_ x -cell $_DFFE_?P_ x -cell $_SDFFCE_???P_ x -cell $_DFF_???_ x \
  -cell $_DFFE_???P_ x
dffunmap -srst-only
rename -wire t:$_DFF*
clockgate -pos gate e:c:g -min_net_size {_LEAST_GATED}
rename -enumerate -pattern {CLOCK_GATE}$% t:gate
techmap -map gate.v t:gate
dfflibmap -liberty cells.lib
abc -liberty cells.lib -script +{_ABC}
opt_clean -purge
setattr -unset src
json -o block.json block
"""
_INSTANCE = re.compile(r"^  cell \\(\S+) \\(\S+)$", re.MULTILINE)
_BLACK_BOX = re.compile(
    r"^attribute \\blackbox .*\n(?:attribute .*\n)*module \\(\S+)", re.MULTILINE
)
_PORT = re.compile(r"^  wire .*\b(?:input|output) \d+ .*\n", re.MULTILINE)


def netlist(build: Build, library: CellLibrary) -> Netlist:
    """No logic is optimised across the borders of a block, but what nothing reads is dropped."""
    bodies = yosys.module_bodies(design := (yosys.elaboration(build) / "read.il").read_text())
    for name in _BLACK_BOX.findall(design):
        raise yosys.Rejected(f"{name} is a black box, so its area and its paths are unknown")
    alone = {module: _alone(body, bodies) for module, body in bodies.items()}
    texts = sorted({*alone.values()}, key=len, reverse=True)
    with ThreadPoolExecutor(toolchain.cores()) as pool:
        files = dict(zip(texts, pool.map(partial(_mapped, library), texts), strict=True))
    read = cache(lambda file: json.loads(file.read_text())["modules"]["block"])

    def block(module: str) -> Block:
        inner = {name: block(kind) for kind, name in _INSTANCE.findall(bodies[module])}
        return Block(read(files[alone[module]]), inner)

    flat = Netlist.flattened(block(build.config.module), library.kinds)
    flat.sweep()
    flat.buffer(library.buffer, "clk_i")
    return flat


def _alone(body: str, bodies: dict[str, str]) -> str:
    """Return the module as `block`, with a black box in place of each that it instantiates."""
    boxes = (
        f"attribute \\blackbox 1\nmodule \\of_{name}\n{''.join(_PORT.findall(bodies[kind]))}end\n"
        for kind, name in _INSTANCE.findall(body)
    )
    own = _INSTANCE.sub(r"  cell \\of_\2 \\\2", yosys.anonymous(body))
    return f"{''.join(boxes)}module \\block\n{own}end\n"


def _mapped(library: CellLibrary, text: str) -> Path:
    def fill(folder: Path) -> None:
        (folder / "block.il").write_text(text)
        (folder / "gate.v").write_text(_GATE)
        (folder / "cells.lib").symlink_to(library.path)
        yosys.run(_SCRIPT, folder)

    version = toolchain.find(toolchain.YOSYS).version
    return build_cache.folder([text, _GATE, _SCRIPT, library.path, version], fill) / "block.json"
