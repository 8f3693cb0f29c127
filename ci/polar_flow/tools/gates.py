"""Turns the gates that `polardv synth` counts into one flat AIGER file."""

from pathlib import Path

from polar_flow.tools import build_cache, toolchain, yosys
from polar_flow.tools.build import Build
from polar_model.errors import InputError

# Synthesis leaves each memory a black box. Here its RTL becomes gates too, with no optimisation.
_WITH_MEMORIES = f"""
read_rtlil design.il
delete {yosys.RAM}$* %n
opt_reduce; memory; techmap; dfflegalize -cell $_DFF_P_ x
read_rtlil -nooverwrite gates.il
hierarchy -check -top {{top}}
opt_clean -purge
write_blif -top {{top}} gates.blif
"""
# Without -c, ABC takes two blocks that feed each other for a loop.
_FLATTEN = "read_blif -c {blif}; strash; write_aiger -s gates.aig"


def flat(build: Build) -> Path:
    """ABC flattens it, in a small part of the time and memory that Yosys would need."""
    inputs = yosys.elaboration(build) / "design.il", yosys.mapping(build) / "gates.il"
    blif = yosys.derive(_WITH_MEMORIES.format(top=build.config.module), *inputs) / "gates.blif"
    tool = toolchain.find(toolchain.YOSYS)

    def fill(folder: Path) -> None:
        script = _FLATTEN.format(blif=f'"{blif}"')
        command: list[str | Path] = [tool.path.with_name("yosys-abc"), "-s", "-q", script]
        status, log = toolchain.run(command, tool.environment, folder)
        if status or not (folder / "gates.aig").exists():
            raise InputError(f"ABC does not flatten {build}: {log.strip()[-300:]}")

    return build_cache.folder([blif, _FLATTEN, tool.version], fill) / "gates.aig"
