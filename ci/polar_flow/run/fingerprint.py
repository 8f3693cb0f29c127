"""Which files a top's results depend on. Stored results carry a hash of them.

Whole packages are hashed, so that no file can be forgotten. Only two kinds are left out: the
folders of other tops, and the YAML plans, which are read and judged anew in every run.
"""

import hashlib
import inspect
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from importlib import import_module
from importlib.metadata import version
from pathlib import Path, PurePath

from polar_flow.tools import Build
from polar_flow.tools.simulators import build_for
from polar_model.util.cache import digest
from polar_tb.core import paths
from polar_tb.dut import Dut, DutSpec, Job
from polar_tb.dut.registry import shipped_names

_NAMES = "polar_compat", "polar_model", "polar_tb", "polar_flow"
PACKAGES = [Path(import_module(name).__path__[0]) for name in _NAMES]
_NO_SOURCES = {"__pycache__", "data"}  # A wheel has the RTL and the vectors in the second.
_NO_SOURCE = re.compile(r"^[.#]|(~|\.yaml)$")  # An editor's own files, and the plans.


@cache
def libraries() -> dict[str, str]:
    """Return the versions of the packages that a result can depend on."""
    return {name: version(name) for name in ("cocotb", "pyuvm", "numpy", "numba")}


def concerns(top: DutSpec, path: PurePath) -> bool:
    """Tell whether a file is shared or this top's, and not another top's alone."""
    return _other_tops(top).isdisjoint(path.parts[:-1])


def _other_tops(top: DutSpec | None) -> set[str]:
    if not top or top.rtl.external:
        return set()
    return {*shipped_names()} - {top.name, *top.rtl.folders}


def package_sources(top: DutSpec | None = None) -> str:
    """Hash polar-dv itself: all that concerns `top`, or with none all of it."""
    return _packages_without(_other_tops(top))


def shared_sources() -> str:
    """Hash the part of polar-dv that is no top's own."""
    return _packages_without({*shipped_names()})


def _packages_without(folders: set[str]) -> str:
    """It also counts whether a file has changed since this process began.

    The process may still run the old one, so no later run takes its results for current.
    """
    parts: list[object] = [libraries()]
    for place, path in _package_files(folders):
        now = path.read_bytes()
        parts += place, hashlib.sha256(now).digest(), _LOADED.get(path, now) == now
    return digest(parts)


def _package_files(left_out: set[str]) -> Iterator[tuple[str, Path]]:
    """Yield each with its place among the packages."""
    for package in PACKAGES:
        for folder, inner, names in os.walk(package):
            inner[:] = sorted({*inner} - _NO_SOURCES)
            place = Path(folder).relative_to(package.parent)
            if left_out.isdisjoint(place.parts):
                kept = (name for name in sorted(names) if not _NO_SOURCE.search(name))
                yield from ((f"{place}/{name}", Path(folder, name)) for name in kept)


_LOADED = {path: path.read_bytes() for _, path in _package_files(set())}


def model_sources(top: DutSpec) -> str:
    """Hash polar-dv, and the model of an external top."""
    if not top.rtl.external:
        return package_sources(top)
    *kinds, _ = type(top.model(top.settings({}))).__mro__  # The last is `object`.
    defining = (Path(inspect.getfile(kind)) for kind in kinds)
    return digest([package_sources(top), *top.rtl.external.model_files(), *defining])


def design_sources(dut: Dut) -> str:
    """Hash those, the RTL with all that it includes, the stored vectors, and how it is checked."""
    rtl = *dut.sources, *Build.of(dut).included()
    vectors, checks = sorted(paths.VECTORS.glob("*.jsonl")), dut.checks
    depth = checks.depth, checks.timing, checks.slack
    return digest([model_sources(dut.spec), *rtl, *vectors, depth])


def simulator(build: Build) -> tuple[str, list[str]]:
    """Return what besides the sources decides how a build behaves, on any machine."""
    generated = digest(build.config.generated.values())
    return build.version(), [*build.flags(), build.controls, generated]


def job_key(job: Job, design: str = "") -> str:
    """Hash all that a job's outcome depends on; not where it or the RTL lies.

    `design` is its `design_sources`, if the caller has those.
    """
    anywhere = replace(job, folder="", verbosity="", dut=Dut(job.dut.name, job.dut.placeless))
    sources = design or design_sources(job.dut), *job.dut.spec.tb.extension_files
    return digest([*sources, simulator(build_for(job)), anywhere])
