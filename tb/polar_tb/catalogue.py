"""Finds the tops: each sub-package of `polar_tb` that has a `declaration`, and those outside."""

import importlib
import importlib.util
import os
import sys
import traceback
from dataclasses import replace
from functools import cache
from pathlib import Path

from polar_model.errors import InputError
from polar_tb.tops import Top

OUTSIDE_VARIABLE = "POLARDV_TOPS"  # Their declarations, listed as in PATH.


@cache
def shipped_names() -> list[str]:
    return sorted(path.parent.name for path in Path(__file__).parent.glob("*/declaration.py"))


def outside_tops() -> dict[str, Top]:
    places = filter(None, os.environ.get(OUTSIDE_VARIABLE, "").split(os.pathsep))
    return {top.name: top for top in (_declared(_declaration(place)) for place in places)}


def top_names() -> list[str]:
    return [*shipped_names(), *outside_tops()]


def load_top(name: str) -> Top:
    if name in shipped_names():
        top: Top = importlib.import_module(f"polar_tb.{name}.declaration").TOP
        return top
    if name not in (outside := outside_tops()):
        choices = f"{', '.join(top_names())}, or give the path of a declaration"
        raise InputError(f"unknown TOP {name!r}; choose from {choices}")
    return outside[name]


def attach(name_or_path: str) -> str:
    """Return the top's name. One that is given by its path becomes known to child processes."""
    is_path = os.sep in name_or_path or name_or_path.endswith(".py") or Path(name_or_path).is_dir()
    if name_or_path in ("", *top_names()) or not is_path:
        return name_or_path
    path = _declaration(name_or_path)
    if os.pathsep in str(path):
        raise InputError(f"the path of a declaration may not hold {os.pathsep!r}: {path}")
    known = os.environ.get(OUTSIDE_VARIABLE)
    name = _declared(path).name
    os.environ[OUTSIDE_VARIABLE] = f"{known}{os.pathsep}{path}" if known else str(path)
    return name


def _declaration(place: str) -> Path:
    path = Path(place).absolute()
    return path / "declaration.py" if path.is_dir() else path


@cache
def _declared(path: Path) -> Top:
    """The modules beside the declaration can be imported by their names."""
    spec = importlib.util.spec_from_file_location(f"polar_declaration_{hash(path):x}", path)
    if not (spec and spec.loader and path.is_file()):
        raise InputError(f"there is no declaration {path}")
    for beside in path.parent.glob("*.py"):
        loaded = getattr(sys.modules.get(beside.stem), "__file__", None)
        if loaded and Path(loaded).resolve() != beside.resolve():
            raise InputError(f"{beside} has the name of the module {loaded}; rename it")
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    sys.path.append(str(path.parent))
    try:
        spec.loader.exec_module(module)
    except Exception as error:
        raise InputError(blame(error, path.parent) or f"{path}: {error}") from None
    if not isinstance(top := getattr(module, "TOP", None), Top) or not top.own:
        raise InputError(f"{path} has to set TOP = polar_tb.outside.declare(...)")
    if top.name in (*shipped_names(), "common"):
        raise InputError(f"{path}: polar-dv has its own {top.name}; choose another name")
    return replace(top, own=replace(top.own, declaration=path, rtl=path.parent / top.own.rtl))


def blame(error: BaseException, home: Path) -> str:
    """Describe an error by its last line of code under `home`, if it has one."""
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        if (path := Path(frame.filename)).is_relative_to(
            home
        ) and "site-packages" not in path.parts:
            return f"{frame.filename}, line {frame.lineno}: {type(error).__name__}: {error}"
    return ""
