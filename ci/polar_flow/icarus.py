"""Compiles a design for Icarus. It cannot read the sources, so it gets Yosys's word-level Verilog.

No pass here gives a register an initial value, or chooses a value for an unknown.
"""

import re
from pathlib import Path

from polar_flow import cached, toolchain, yosys
from polar_flow.build import Build
from polar_model.errors import InputError
from polar_tb.pins import icarus

# Verilog's `if` and `case` take an unknown for false. So memories, enables and cases all become
# `?:`, which gives an unknown wherever its two sides differ. Wide nets are slow, and are split.
_WORDS = """
read_rtlil design.il
opt_expr -keepdc; opt_reduce; opt_clean
memory_collect; memory_map; dffunmap; pmuxtree; bmuxmap; demuxmap; bwmuxmap
flatten -noscopeinfo
opt_expr -keepdc; opt_clean -purge
splitnets -driver
opt_clean -purge
rename -hide w:* i:* o:* %u %d
write_verilog -noattr words.v
"""


def compiled(build: Build) -> list[str | Path]:
    """Return the command that simulates `build` inside the bench of `polar_tb.pins.icarus`."""
    tool = toolchain.find(toolchain.ICARUS)
    words = yosys.derive(_WORDS, yosys.elaboration(build) / "design.il") / "words.v"
    text = words.read_text()
    if re.search(r"(?m)^  (reg .* = |initial )", text):
        raise yosys.Rejected("a register or a memory has an initial value, which a chip has not")

    def fill(folder: Path) -> None:
        ports = re.findall(r"put \[(\d+):0\] (\w+)_tdata_[io];", text)
        widths = (f"-Pbench.{port.title()}W={int(top) + 1}" for top, port in ports)
        options = "-g2012", f"-DDECODER={build.design.module}", *widths, "-o", "bench.vvp"
        status, log = tool.run(*options, icarus.BENCH, words, cwd=folder)
        if status:
            raise InputError(f"Icarus does not compile {build}: {log.strip()[-300:]}")

    folder = cached.folder([words, icarus.BENCH, tool.path, tool.version], fill)
    return [tool.path.with_name("vvp"), "-n", folder / "bench.vvp"]
