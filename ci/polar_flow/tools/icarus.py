"""Compiles a design for Icarus. It cannot read the sources, so it gets Yosys's word-level Verilog.

No pass here gives a register an initial value, or chooses a value for an unknown.
"""

import re
from pathlib import Path

from polar_flow.tools import build_cache, toolchain, yosys
from polar_flow.tools.build import Build
from polar_flow.util import say, temporary_folder
from polar_model.errors import InputError
from polar_tb.core.probes import flat_name
from polar_tb.harness.pin_level import icarus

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

# For the pyuvm tests. Memories stay arrays, which is faster. What a test may read becomes a port.
_LOWER = """
read_slang -DSYNTHESIS --ignore-assertions --ignore-timing --unroll-limit 100000 {design}
{expose}
delete t:$print
opt_expr -keepdc; opt_reduce; opt_merge -keepdc; opt_clean -purge
memory_collect; wreduce -keepdc; opt_expr -keepdc; opt_clean -purge
bwmuxmap; splitnets -driver
opt_clean -purge
rename -hide w:* i:* o:* %u %d
write_verilog -noattr lowered.v
"""
_DUMP = 'module dump; initial begin $dumpfile("waves.fst"); $dumpvars(1, {top}); end endmodule\n'
_DOTTED = re.compile(r"\\(\w\S*\.\S+)(?= )")
PROGRAM = "cocotb"


def runtime() -> Path:
    return toolchain.find(toolchain.ICARUS).path.with_name("vvp")


def for_cocotb(build: Build) -> Path:
    """Return the cached folder of `PROGRAM`."""
    tool, config = toolchain.find(toolchain.ICARUS), build.config
    shown = [f"w:*.{name}" for name in (*build.probed_names, *config.public)]
    shown += [f"w:{name}" for name in build.probed_names]
    shown += ["w:* w:*.* w:$* %u %d"] * bool(config.public)
    expose = "".join(f"expose {wires} x:* %d\n" for wires in shown)

    def fill(folder: Path) -> None:
        say(f"building {build}")
        with temporary_folder() as scratch:
            build.copy_sources(scratch)
            design = yosys.design_arguments(build, scratch)
            yosys.run(_LOWER.format(design=design, expose=expose), scratch)
            dump = _DUMP.format(top=config.module) * build.waves
            # VPI finds no name that has a dot.
            text = _DOTTED.sub(lambda m: flat_name(m[1]), (scratch / "lowered.v").read_text())
            (scratch / "lowered.v").write_text(f"`timescale 1ns/1ps\n{text}{dump}")
            options = "-g2012", "-o", folder / PROGRAM, "lowered.v"
            status, log = tool.run(*options, cwd=scratch)
        if status:
            raise InputError(f"Icarus does not compile {build}: {log.strip()[-300:]}")

    design = build.sources(), config.module, build.elaboration(), *build.included()
    how = _LOWER, expose, _DOTTED.pattern, _DUMP * build.waves, tool.path, build.version()
    return build_cache.folder([*design, *how], fill)


def compiled(build: Build) -> list[str | Path]:
    """Return the command that simulates `build` inside the bench of `pin_level.icarus`."""
    tool = toolchain.find(toolchain.ICARUS)
    words = yosys.derive(_WORDS, yosys.elaboration(build) / "design.il") / "words.v"
    text = words.read_text()
    if re.search(r"(?m)^  (reg .* = |initial )", text):
        raise yosys.Rejected("a register or a memory has an initial value, which a chip has not")

    def fill(folder: Path) -> None:
        ports = re.findall(r"put \[(\d+):0\] (\w+)_tdata_[io];", text)
        widths = (f"-Pbench.{port.title()}W={int(top) + 1}" for top, port in ports)
        options = "-g2012", f"-DDECODER={build.config.module}", *widths, "-o", "bench.vvp"
        status, log = tool.run(*options, icarus.BENCH, words, cwd=folder)
        if status:
            raise InputError(f"Icarus does not compile {build}: {log.strip()[-300:]}")

    folder = build_cache.folder([words, icarus.BENCH, tool.path, tool.version], fill)
    return [runtime(), "-n", folder / "bench.vvp"]
