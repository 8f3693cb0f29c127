"""Adds the tests and the covergroups of a user's file to a top."""

import sys
from functools import cache
from pathlib import Path

from polar_model.errors import InputError
from polar_tb.dut.registry import is_users, load_spec, run_file
from polar_tb.dut.spec import DutSpec, python_beside


def extended(spec: DutSpec, path: Path) -> DutSpec:
    """They are its test classes and its `CoverGroup`s, but for those whose names start with _."""
    from pyuvm import uvm_test

    from polar_tb.coverage.covergroup import CoverGroup

    name, (found, files) = spec.name, _contents(path)
    classes = [one for one in found if isinstance(one, type) and issubclass(one, uvm_test)]
    tests = {one.__name__: one for one in classes if not one.__module__.startswith(_NOT_USERS)}
    groups = [*spec.tb.covergroups()]
    own = load_spec(name).tb.covergroups()
    added = [one for one in found if isinstance(one, CoverGroup) and one not in own]
    if not tests and not added:
        raise InputError(f"{path} has no class that derives from BaseTest, and no CoverGroup")
    for test in tests.values():
        if not hasattr(test, "vseq"):
            raise InputError(f"{path}: {test.__name__} has to derive from BaseTest")
    names = [*tests, *spec.tb.scenarios(), *spec.tb.blocks, "all", "blocks"]
    for kind, all_ in ("test", names), ("covergroup", [one.name for one in groups + added]):
        if twice := [one for one in all_ if all_.count(one) > 1]:
            raise InputError(f"{path}: {name} already has a {kind} named {twice[0]}")
    return spec.changed(uvm_tests=tests, covergroups=lambda: groups + added, extension_files=files)


_NOT_USERS = "polar_tb.", "pyuvm."


@cache
def _contents(path: Path) -> tuple[list[object], tuple[Path, ...]]:
    """Return the public values of the file, and the files beside it that it can import."""
    before, module = {*sys.modules}, run_file(path)
    new = (getattr(sys.modules[name], "__file__", None) for name in {*sys.modules} - before)
    files = (Path(file) for file in new if file and is_users(Path(file), path.parent))
    values = {id(value): value for key, value in vars(module).items() if not key.startswith("_")}
    return [*values.values()], (*sorted({path, *files, *python_beside(path)}),)
