"""Finds the tops: each folder of `polar_tb.decoders`, and the external ones."""

import importlib
import importlib.util
import os
import sys
import traceback
from dataclasses import replace
from functools import cache
from pathlib import Path
from types import ModuleType

from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.dut.spec import DutSpec

EXTERNAL_VARIABLE = "POLARDV_TOPS"  # Their declarations, listed as in PATH.
user_folders: list[Path] = []  # From which code has been loaded.


@cache
def shipped_names() -> list[str]:
    return sorted(path.parent.name for path in paths.DECODERS.glob("*/spec.py"))


def external_specs() -> dict[str, DutSpec]:
    places = filter(None, os.environ.get(EXTERNAL_VARIABLE, "").split(os.pathsep))
    return {top.name: top for top in (declared(_declaration(place)) for place in places)}


def top_names() -> list[str]:
    return [*shipped_names(), *external_specs()]


def load_spec(name: str) -> DutSpec:
    if name in shipped_names():
        top: DutSpec = importlib.import_module(f"polar_tb.decoders.{name}.spec").TOP
        return top
    if name not in (external := external_specs()):
        choices = f"{', '.join(top_names())}, or give the path of a declaration"
        raise InputError(f"unknown TOP {name!r}; choose from {choices}")
    return external[name]


def attach(name_or_path: str) -> str:
    """Return the top's name. One that is given by its path becomes known to child processes."""
    is_path = os.sep in name_or_path or name_or_path.endswith(".py") or Path(name_or_path).is_dir()
    if name_or_path in ("", *top_names()) or not is_path:
        return name_or_path
    path = _declaration(name_or_path)
    if os.pathsep in str(path):
        raise InputError(f"the path of a declaration may not hold {os.pathsep!r}: {path}")
    known = os.environ.get(EXTERNAL_VARIABLE)
    name = declared(path).name
    os.environ[EXTERNAL_VARIABLE] = f"{known}{os.pathsep}{path}" if known else str(path)
    return name


def _declaration(place: str) -> Path:
    path = Path(place).absolute()
    return path / "declaration.py" if path.is_dir() else path


@cache
def declared(path: Path) -> DutSpec:
    if not path.is_file():
        raise InputError(f"there is no declaration {path}")
    for beside in path.parent.glob("*.py"):
        loaded = getattr(sys.modules.get(beside.stem), "__file__", None)
        if loaded and Path(loaded).resolve() != beside.resolve():
            raise InputError(f"{beside} has the same name as the Python module {loaded}; rename it")
    top = getattr(run_file(path), "TOP", None)
    top = getattr(top, "spec", top)  # Any object can stand for the spec that it holds.
    if not isinstance(top, DutSpec) or not (files := top.rtl.external):
        raise InputError(f"{path} has to set TOP = polar_tb.dut.external.declare(...)")
    if top.name in (*shipped_names(), "common"):
        raise InputError(
            f"{path}: the name {top.name} is taken by polar-dv's own RTL; choose another name"
        )
    return top.changed(external=replace(files, declaration=path, rtl=path.parent / files.rtl))


def run_file(path: Path) -> ModuleType:
    """Import a user's Python file. The modules beside it can be imported by their names."""
    spec = importlib.util.spec_from_file_location(f"polar_user_{hash(path):x}", path)
    if not (spec and spec.loader and path.is_file()):
        raise InputError(f"{path} is not a Python file")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(path.parent))
    user_folders.append(path.parent)
    try:
        spec.loader.exec_module(module)
    except SyntaxError as error:
        place = f"{error.filename or path}, line {error.lineno or 1}"
        raise InputError(f"{place}: {type(error).__name__}: {error.msg}") from None
    except Exception as error:
        raise InputError(blame(error, path.parent) or f"{path}: {error}") from None
    return module


def blame(error: BaseException, home: Path) -> str:
    """Describe an error by its last line of code under `home`, if it has one."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if is_users(Path(frame.filename), home):
            return f"{frame.filename}, line {frame.lineno}: {described(error)}"
    return ""


def blame_user(error: BaseException) -> str:
    """The same, for any folder from which a user's code has been loaded."""
    return next(filter(None, (blame(error, home) for home in user_folders)), "")


def described(error: BaseException) -> str:
    return str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"


def is_users(path: Path, home: Path) -> bool:
    """A folder of the user's may also hold a checkout of polar-dv, or Python itself."""
    ours = {"site-packages", "polar_compat", "polar_flow", "polar_model", "polar_tb"}
    inside = path.is_relative_to(home) and not path.is_relative_to(Path(os.__file__).parent)
    return inside and ours.isdisjoint(path.relative_to(home).parts)
