"""`polardv lint`: Verilator `-Wall` and slang on every top and parameter set."""

from collections.abc import Callable, Sequence
from pathlib import Path

from polar_flow.run import in_threads
from polar_flow.tools import Build, slang, toolchain
from polar_flow.tools.build import CLOCK_GATES
from polar_flow.util import say, temporary_folder
from polar_tb.dut import Dut

_Linter = Callable[[str, list[str], Path], str]  # Takes the module, the arguments and their folder.


def run(duts: Sequence[Dut]) -> bool:
    passed = True
    for dut in duts:
        complaints = lint(dut)
        for complaint in _complaints(dut, _slang)[:1] if dut.spec.rtl.external else ():
            say(f"warning: slang, and so perhaps another simulator, rejects {complaint}")
        print(*complaints, f"{'FAIL' if complaints else 'PASS'} lint of {dut.name}", sep="\n")
        passed &= not complaints
    return passed


def lint(top: Dut) -> list[str]:
    """Return an entry for each elaboration with complaints. Only our own RTL has to suit slang."""
    toolchain.find(toolchain.VERILATOR)  # Before the threads, so that it is installed once.
    linters = [_verilator] if top.spec.rtl.external else [_verilator, _slang]
    return [complaint for linter in linters for complaint in _complaints(top, linter)]


def _verilator(module: str, arguments: list[str], folder: Path) -> str:
    flags = "--lint-only", "-Wall", "--assert", "--no-timing", "--unroll-count", "4"
    tool = toolchain.find(toolchain.VERILATOR)
    status, log = tool.run(*flags, "--top-module", module, *arguments, cwd=folder)
    return log if status else ""


def _slang(module: str, arguments: list[str], folder: Path) -> str:
    return slang.errors(["--top", module, *arguments], folder)


def _complaints(top: Dut, linter: _Linter) -> list[str]:
    def complaint(dut: Dut, define: str) -> str:
        build = Build.of(dut)
        defines = [define] * (build.config.traced or define != "-DPOLAR_TRACE")
        with temporary_folder() as scratch:
            build.copy_sources(scratch)
            log = linter(dut.spec.module, [*defines, *build.elaboration()], scratch)
        return log and f"{build} {define}:\n{log}"

    runs = [(top, "-DSYNTHESIS"), *((dut, "-DPOLAR_TRACE") for dut in top.on_each_parameter_set())]
    runs += [(top, CLOCK_GATES)] * (not top.spec.rtl.external)
    return list(filter(None, in_threads(lambda run: complaint(*run), runs)))
