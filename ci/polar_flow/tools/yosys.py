"""Synthesises one design to simple gates with Yosys and ABC, and reads off its figures."""

import json
import re
import signal
from collections import Counter
from functools import cache
from pathlib import Path
from typing import Any

from polar_flow.tools import build_cache, slang, toolchain
from polar_flow.tools.build import Build
from polar_model.errors import CheckFailed, InputError
from polar_model.util.cache import digest

RAM = "polar_ram"  # It stays a memory, as a macro would.

_Stats = dict[str, Any]  # What `stat -json` says, by module.
# Others' RTL may have assertions outside `ifndef SYNTHESIS`. No chip has them.
_READ = "read_slang --keep-hierarchy --no-proc --unroll-limit 100000 -DSYNTHESIS"
_READ += " --ignore-assertions"
_CHECK = """
write_rtlil read.il
proc; opt_clean
check -assert
select -assert-none t:$*latch*
"""
_KEEP = """
tee -q -o elaborated.json stat -json
tee -q -o widths.json stat -width -json
write_rtlil design.il
"""

# The ABC script has no SAT sweeping, which takes very long on the XOR trees of a CRC.
_MAP = f"""
hierarchy -top {{top}}
blackbox {RAM}$*
opt_expr -mux_undef; opt; wreduce; peepopt; opt_clean; alumacc; opt; memory; opt -fast
techmap; opt -fast
dfflegalize -cell $_DFF_P_ x
abc -g AND,NAND,OR,NOR,XOR,XNOR,ANDNOT,ORNOT,MUX -script +strash;dc2;&get,-n;&nf;&put
opt_clean -purge
tee -q -o mapped.json stat -json -tech cmos
write_rtlil gates.il
delete t:{RAM}$*
setattr -mod -unset top
flatten -noscopeinfo
tee -q -o paths.txt ltp -noff
"""

# read_slang ties an undriven net to x, so Yosys's own check never sees one.
_UNDRIVEN = re.compile(
    r"cell \$buf .*\n(?: +parameter .*\n)* +connect \\A .*'[01]*x.*\n +connect \\Y \\?(.*)"
)


class Rejected(CheckFailed):
    """The design has a latch, a loop or an undriven net, or Yosys cannot read it."""

    heading = "FAIL synthesis"


class Crashed(InputError):
    """The tool ended on a fault of its own, as ABC does on a net with two drivers."""


def synthesise(build: Build) -> list[dict[str, Any]]:
    """Return the figures of the design and of each distinct block in it, the design's first.

    Blocks are mapped one by one, with no optimisation across their borders, and equal ones once.
    A block's figures include all that it instantiates.
    """
    words, gates = elaboration(build), mapping(build)
    elaborated = modules(words / "elaborated.json")
    same = _representatives((words / "read.il").read_text())
    mapped, paths = modules(gates / "mapped.json"), (gates / "paths.txt").read_text()
    if loop := re.search(r"Detected loop at .*", paths):
        raise Rejected(f"a combinational loop between modules: {loop.group()}")
    depths = dict(re.findall(r"Longest topological path in (\S+) \(length=(\d+)\)", paths))
    instances = Counter(same.values())
    return [
        {
            "block": module.partition("$")[0],
            "example": module.partition("$")[2] or module,
            "instances": instances[module],
            **_total(module, elaborated, mapped, same),
            "longest_path": int(depths[module]),
        }
        for module in sorted(mapped, key=lambda module: module.partition("$")[2])
    ]


def elaboration(build: Build) -> Path:
    """Return the cached folder that `elaborate` fills. `design.il` in it has word-level cells."""
    version = toolchain.find(toolchain.YOSYS).version
    inputs = build.sources(), build.elaboration(), build.config.module, _READ, _CHECK, version
    key = [*inputs, *build.included(), _KEEP, _UNDRIVEN.pattern]
    return build_cache.folder(key, lambda folder: elaborate(build, folder))


def mapping(build: Build) -> Path:
    """Return a cached folder. `gates.il` in it has gates, and each memory as a black box."""
    words = elaboration(build)
    same = _representatives((words / "read.il").read_text())
    retype = "".join(f"chtype -map {a} {b}\n" for a, b in same.items() if a != b)
    script = f"read_rtlil design.il\n{retype}{_MAP.format(top=build.config.module)}"
    return derive(script, words / "design.il")


def derive(script: str, *inputs: Path) -> Path:
    """Return the cached folder of what `script` writes, when it finds `inputs` beside it."""

    def fill(folder: Path) -> None:
        for path in inputs:
            (folder / path.name).symlink_to(path)
        run(script, folder)
        for path in inputs:
            (folder / path.name).unlink()

    return build_cache.folder([script, *inputs, toolchain.find(toolchain.YOSYS).version], fill)


def elaborate(build: Build, scratch: Path, check_only: bool = False) -> None:
    """Raise `Rejected` for a latch, an undriven net or a loop within a module.

    With `check_only` nothing is kept for synthesis, and arrays are read as registers. As a memory,
    an array of many wide rows is one very wide word, and `check` takes the square of its width.
    """
    build.copy_sources(scratch)
    option, keep = (" --no-implicit-memories", "") if check_only else ("", _KEEP)
    run(f"{_READ}{option} {design_arguments(build, scratch)}{_CHECK}{keep}", scratch)
    if undriven := _UNDRIVEN.findall((scratch / "read.il").read_text()):
        names = ", ".join(list(dict.fromkeys(undriven))[:6])
        raise Rejected(f"no driver, or an unknown value, on {names}")


def design_arguments(build: Build, scratch: Path) -> str:
    """Return what names the design to `read_slang`, in a folder that has its sources."""
    (scratch / "design.f").write_text(slang.command_file(build.elaboration()))
    return f"--single-unit --top {build.config.module} -f design.f"


def run(script: str, scratch: Path, seconds: int | None = None) -> None:
    (scratch / "script.ys").write_text(script)
    status, log = _start("yosys", ["script.ys"], scratch, seconds)
    if status < 0 or (status and re.search("No space left|bad_alloc|ABC: execution", log)):
        raise InputError(f"Yosys was killed, or ran out of memory or disk: {log.strip()[-200:]}")
    if status:
        found = re.findall(r"^.*(?:error:|Warning:|ERROR:).*$", log, re.MULTILINE)
        latch = ["a latch is inferred"] * ("t:$*latch*" in log.rpartition("ERROR")[2])
        latch += ["a loop, or a latch in always_comb"] * ("found logic loop" in log)
        raise Rejected("\n".join(latch + (found[:6] or log.splitlines()[-6:])))


def abc(script: str, scratch: Path, seconds: int) -> str:
    """Return what ABC prints."""
    status, log = _start("yosys-abc", ["-q", script], scratch, seconds)
    if status:
        raise InputError(f"ABC ended with status {status}: {log.strip()[-200:]}")
    return log


def _start(name: str, words: list[str], scratch: Path, seconds: int | None) -> tuple[int, str]:
    """Raise `TimeoutError` after so many seconds of CPU time."""
    tool = toolchain.find(toolchain.YOSYS)
    limit = ["prlimit", f"--cpu={seconds}:{seconds + 9}", "--core=0"] if seconds else []
    command: list[str | Path] = [*limit, tool.path.with_name(name), *words]
    status, log = toolchain.run(command, tool.environment, scratch)
    if status == -signal.SIGXCPU:
        raise TimeoutError
    if status in (-signal.SIGABRT, -signal.SIGSEGV) and "bad_alloc" not in log:
        raise Crashed(f"{name} crashed: {log.strip()[-200:]}")
    return status, log


def modules(path: Path) -> dict[str, Any]:
    found = json.loads(path.read_text())["modules"]
    return {name.removeprefix("\\"): data for name, data in found.items()}


def module_bodies(design: str) -> dict[str, str]:
    """Split RTLIL by module."""
    return dict(re.findall(r"^module \\(\S+)\n(.*?)^end$", design, re.MULTILINE | re.DOTALL))


def anonymous(body: str) -> str:
    """Drop what differs between equal modules: the attributes, and the made-up numbers."""
    numbers: dict[str, int] = {}
    body = re.sub(r"(?m)^ *attribute .*\n", "", body)
    return re.sub(r"(?<=\$)\d+", lambda n: str(numbers.setdefault(n[0], len(numbers))), body)


def _representatives(design: str) -> dict[str, str]:
    """Map each instance's module to the first whose netlist is the same but for made-up names."""
    bodies = module_bodies(design)

    @cache
    def signature(module: str) -> str:
        body = re.sub(r"(?<=cell \\)\S+", lambda kind: signature(kind.group()), bodies[module])
        return digest([module.partition("$")[0], anonymous(body)])

    first: dict[str, str] = {}
    return {module: first.setdefault(signature(module), module) for module in sorted(bodies)}


def _total(module: str, elaborated: _Stats, mapped: _Stats, same: dict[str, str]) -> Counter[str]:
    total = Counter(dict.fromkeys(("cells", "flip_flops", "memory_bits", "transistors"), 0))
    before = elaborated[module]["num_cells_by_type"]
    total["comparators"] = before.get("$lt", 0) + before.get("$gt", 0)
    if module not in mapped:
        total["memory_bits"] = elaborated[module]["num_memory_bits"]
        return total
    for kind, count in mapped[module]["num_cells_by_type"].items():
        if kind in same:
            for name, value in _total(same[kind], elaborated, mapped, same).items():
                total[name] += count * value
        else:
            total["cells"] += count
            total["flip_flops"] += count * kind.startswith("$_DFF")
    # Unlike the cells, this estimate already includes the submodules.
    total["transistors"] = int(mapped[module]["estimated_num_transistors"].rstrip("+"))
    return total
