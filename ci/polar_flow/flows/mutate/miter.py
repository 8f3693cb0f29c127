"""Proves with Yosys and ABC that a mutant changes nothing outside some modules.

Every other module is cut out: its outputs become free, and its inputs have to be the same with and
without the mutant in every cycle, like the top's outputs. Both sides share any power-up state and
any value of each don't-care. The only assumption is a reset in the first cycle.
"""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from polar_flow.flows.mutate import operators
from polar_flow.flows.mutate.elaboration import Module
from polar_flow.flows.mutate.mutant import Mutant, switched
from polar_flow.tools import Build, includes, yosys
from polar_flow.util import say, temporary_folder

_READ_TIMES = 5  # Making the gates may take so many times as long as one proof.

# A switch is a register that keeps its first value, so an edit of one line of the gates sets it.
_SWITCHES = """
module polardv_switches (input logic clk_i);
  (* keep *) logic [{count}:0] on = '0;
  logic started = 1'b0, free, reset_n;
  always_ff @(posedge clk_i) {{on, started}} <= {{on, 1'b1}};
  assign reset_n = started && free;
endmodule
"""
# An output that no switch reaches is left out. With the reset, one input and one output stay.
_READ = """
read_slang --no-proc --unroll-limit 100000 -DSYNTHESIS --ignore-assertions {design}
proc -noopt
{cuts}
delete -port w:rst_ni
connect -nomap -set rst_ni u_polardv.reset_n
setundef -undriven -anyseq; opt_expr -keepdc; opt_clean; memory_collect
delete -output o:* w:u_polardv.on %co* %d; expose w:u_polardv.reset_n
opt_clean -purge; opt_merge -keepdc; wreduce -keepdc; memory_map; async2sync; dffunmap
opt_expr -keepdc -fine; opt_merge -keepdc; opt_clean -purge
techmap; opt_clean; setundef -undriven -anyseq
write_blif design.blif
"""
_GATES = "read_blif design.blif; undc; strash; zero; write_aiger -s design.aig"
_MITER = "miter -n design.aig mutant.aig; scleanup; "
_SIMULATE, _PROVE = _MITER + "sim -F 8 -W 2", _MITER + "dprove -b -r -m -j -T 1"
_OTHER_CLOCK = re.compile(rb"^\.latch (?!\S+ \S+ re clk_i )", re.MULTILINE)
_FREE = re.compile(rb"^\.subckt \$anyseq(.*)", re.MULTILINE)
_PROVED = re.compile(r"^(Networks are equivalent|UNSATISFIABLE)", re.MULTILINE)
_REFUSED = yosys.Rejected, yosys.Crashed
# A function in a package may not read a switch, but one in the compilation unit may.
_PACKAGE = r"\bpackage\s+\w+\s*;|\bendpackage\b|\bimport\s+\w+::[^;]*;"
# With these, synthesis may leave out logic that a simulator runs.
_HINT = r"\b(unique0?|priority)\b|\(\*\s*[A-Za-z_][^;]*?\*\)|\b(full|parallel)_case\b"
_DROPPED = re.compile(f"{_PACKAGE}|{_HINT}")


def equivalent(
    build: Build,
    modules: Mapping[str, Module],
    kept: Collection[str],
    mutants: Sequence[Mutant],
    seconds: int,
) -> list[Mutant]:
    """Return those that are proved, each within so much CPU time.

    `kept` has every module that holds one of them, and all modules above those.
    """

    def attempt(group: Sequence[Mutant]) -> list[Mutant]:
        with temporary_folder() as folder, suppress(TimeoutError):
            script = _write_sources(build, modules, kept, group, folder)
            yosys.run(script, folder, _READ_TIMES * seconds)
            _convert(folder, _READ_TIMES * seconds)
            gates = (folder / "design.aig").read_bytes()
            return [one for n, one in enumerate(group) if _holds(n, gates, folder, seconds)]
        return []

    def by_halves(group: Sequence[Mutant]) -> Iterator[Mutant]:
        half = len(group) // 2
        for part in (group[:half], group[half:]) if half else ():
            try:
                yield from attempt(part)
            except _REFUSED:
                yield from by_halves(part)

    with suppress(*_REFUSED):
        return attempt(mutants)
    try:
        attempt([])
    except _REFUSED as error:
        say(f"warning: no mutant of {mutants[0].file} can be proved equivalent: {error}")
        return []
    return [*by_halves(mutants)]  # One switch can spoil all: in a constant, or by making a latch.


def _write_sources(
    build: Build,
    modules: Mapping[str, Module],
    kept: Collection[str],
    mutants: Sequence[Mutant],
    folder: Path,
) -> str:
    """Return the script that makes gates of them."""
    top, texts = build.config.module, operators.texts_of(build)
    below = {child for name in kept for child in modules[name].children} - {*kept}
    cut = {name: body for name in below if (body := modules[name].body)}
    for file, start, end in cut.values():  # Every offset stays.
        texts[file] = texts[file][:start] + " " * (end - start) + texts[file][end:]
    file, _, end = modules[top].body or ("", 0, 0)
    after = len(texts[file]) - end
    texts = switched(texts, mutants, top + ".u_polardv.on[{}]")
    texts[file] = (
        f"{texts[file][:-after]}polardv_switches u_polardv (.clk_i);{texts[file][-after:]}"
    )
    unwrapped = {n: re.sub(r"\b\w+::", "$unit::", _DROPPED.sub("", t)) for n, t in texts.items()}
    unwrapped[file] += _SWITCHES.format(count=len(mutants))
    includes.write({name: text.encode("latin-1") for name, text in unwrapped.items()}, folder)
    paths = (path for one in kept for name in cut for path in modules[one].children.get(name, ()))
    ports = [re.sub(r"[][]", "?", f"w:{path}.*") for path in paths]
    cuts = [f"select -assert-any {one}" for one in ports]
    cuts += [f"expose {' '.join(ports)}"] * bool(ports)
    design = yosys.design_arguments(build, folder)
    return _READ.format(design=design, cuts="\n".join(cuts))


def _convert(folder: Path, seconds: int) -> None:
    """Write `design.aig`, which has one clock, and an input for each free value."""
    path = folder / "design.blif"
    if _OTHER_CLOCK.search(gates := path.read_bytes()):
        raise yosys.Rejected("a latch, or a second clock")
    path.write_bytes(_FREE.sub(lambda cell: re.sub(rb"\bY\S*?=", b"", b".inputs" + cell[1]), gates))
    if "non-driven" in yosys.abc(_GATES, folder, seconds) or not (folder / "design.aig").exists():
        raise yosys.Rejected("a loop, or a net with no driver or two")


def _holds(number: int, gates: bytes, folder: Path, seconds: int) -> bool:
    if not (switch := re.search(rb"\nl(\d+) u_polardv\.on\[%d\]\n" % number, gates)):
        return False
    lines = gates.split(b"\n", int(switch[1]) + 2)  # The header, and then a line for each register.
    lines[-2] += b" 1"
    (folder / "mutant.aig").write_bytes(b"\n".join(lines))
    try:  # Random inputs tell most apart at once.
        differs = "asserted output" in yosys.abc(_SIMULATE, folder, seconds)
        return not differs and bool(_PROVED.search(yosys.abc(_PROVE, folder, seconds)))
    except (TimeoutError, yosys.Crashed):
        return False
