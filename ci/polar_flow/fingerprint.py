"""Which files a top's results depend on. Stored results carry a hash of them."""

import inspect
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib.metadata import version
from pathlib import Path, PurePath

import polar_model
import polar_tb
from polar_flow import toolchain
from polar_flow.build import Build
from polar_model.cache import digest
from polar_tb import paths
from polar_tb.catalogue import top_names
from polar_tb.job import Job
from polar_tb.tops import Top

MODEL, BENCH = Path(polar_model.__file__).parent, Path(polar_tb.__file__).parent

_SWEEP_BENCH = {
    "compare",
    "declaration",
    "frames",
    "ledger",
    "native",
    "outcome",
    "stimulus",
    "sweep",
    "tops",
    "transfer",
    "verilator",
}


@cache
def libraries() -> dict[str, str]:
    """Return the versions of the packages that a result can depend on."""
    return {name: version(name) for name in ("cocotb", "pyuvm", "numpy", "numba")}


def concerns(top: Top, path: PurePath) -> bool:
    """Tell whether a file is shared or this top's, and not another top's alone."""
    others = set() if top.own else set(top_names()) - {*top.folders, *top.uses}
    return not others & set(path.parts[:-1])


def model_sources(top: Top) -> str:
    return digest(_model(top))


def sweep_sources(top: Top, rtl: Path) -> str:
    """Hash the RTL, the model and the part of the testbench that a sweep runs."""
    bench = (
        path
        for path in _files(top, BENCH)
        if {*path.relative_to(BENCH).with_suffix("").parts} & _SWEEP_BENCH
    )
    return digest([*top.sources(rtl), *_model(top), *bench])


def design_sources(top: Top, rtl: Path) -> str:
    """Hash the RTL, the model, the whole testbench and the stored vectors."""
    vectors = sorted(paths.VECTORS.glob("*.jsonl"))
    return digest([*top.sources(rtl), *_model(top), *_files(top, BENCH), *vectors])


def simulator(build: Build) -> tuple[str, list[str]]:
    """Return what besides the sources decides how a build behaves, on any machine."""
    generated = digest(build.design.generated.values())
    return toolchain.find(toolchain.VERILATOR).version, [*build.flags(), build.controls, generated]


def job_key(job: Job) -> str:
    """Hash all that a job's outcome depends on; not where it or the RTL lies."""
    sources = design_sources(job.top, Path(job.rtl or paths.RTL))
    judge = Path(__file__).with_name("launch.py")
    return digest([sources, simulator(Build.of(job)), judge, replace(job, folder="", rtl=None)])


def _model(top: Top) -> list[object]:
    if not top.own:
        return [libraries(), *_files(top, MODEL)]
    *kinds, _ = type(top.model(top.settings({}))).__mro__  # The last is `object`.
    defining = (Path(inspect.getfile(kind)) for kind in kinds)
    return [libraries(), *_files(top, MODEL), *top.own.model_files(), *defining]


def _files(top: Top, package: Path) -> Iterator[Path]:
    for path in sorted(package.rglob("*")):
        if path.suffix in (".py", ".cpp") and concerns(top, path.relative_to(package)):
            yield path
