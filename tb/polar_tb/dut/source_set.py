"""Turns a declaration's patterns and file lists into the named files of a build."""

import os
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from polar_model.errors import InputError
from polar_tb.dut import file_list
from polar_tb.dut.file_list import FileList

HEADERS = ".svh", ".vh"
OUTSIDE = "outside"  # The folder of a build that has what a list names outside `rtl`.

_COMMENT = re.compile(r'("(?:\\.|[^"\\\n])*")|//[^\n]*|/\*.*?\*/', re.DOTALL)
_INCLUDE = re.compile(r'`include\s*(?:"([^"]*)")?')


@dataclass(frozen=True)
class SourceSet:
    """Files and folders go by their names in a build, which are relative paths."""

    files: dict[str, Path] = field(default_factory=dict)  # In compile order.
    headers: frozenset[str] = frozenset()  # Those of them that are only included.
    include_dirs: tuple[str, ...] = ()
    defines: dict[str, str] = field(default_factory=dict)


def gather(patterns: Sequence[str], home: Path, copy: Path) -> SourceSet:
    """`home` is the declared `rtl` folder, and `copy` is that folder or what stands for it."""
    home, copied = Path(os.path.abspath(home)), home != copy  # noqa: PTH100

    def locate(path: Path) -> Path:
        """A list always speaks of `home`, even by an absolute path. A copy need not have lists."""
        if not path.is_relative_to(home):
            return path
        moved = copy / path.relative_to(home)
        return path if not moved.exists() and (path.is_dir() or _is_list(path)) else moved

    compiled: dict[Path, bool] = {}
    listed = FileList()
    for pattern in patterns:
        if not file_list.is_file_list(pattern):
            for path in _matches(pattern, copy):
                compiled.setdefault(home / path.relative_to(copy), path.suffix not in HEADERS)
            continue
        one = file_list.read(pattern, home, locate)
        compiled |= dict.fromkeys(one.sources, True)
        listed.lists += one.lists
        listed.include_dirs += one.include_dirs
        listed.library_dirs += one.library_dirs
        listed.library_suffixes += one.library_suffixes
        listed.defines |= one.defines
    if listed.lists:
        if not compiled:
            raise InputError(f"{locate(listed.lists[0])} names no source file")
        _add_what_is_used(compiled, listed, locate)

    folders = [one for one in listed.include_dirs if any(one in p.parents for p in compiled)]
    used = *folders, *(path.parent for path in compiled)
    away = [one for one in used if not one.is_relative_to(home)]

    def name(path: Path) -> str:
        if path.is_relative_to(home):
            return path.relative_to(home).as_posix()
        return (OUTSIDE / path.relative_to(os.path.commonpath(away))).as_posix()

    def place(path: Path) -> Path:
        return moved if copied and (moved := copy / name(path)).is_file() else locate(path)

    return SourceSet(
        {name(path): place(path) for path in compiled},
        frozenset(name(path) for path, is_compiled in compiled.items() if not is_compiled),
        tuple(dict.fromkeys(map(name, folders))),
        listed.defines,
    )


def packages_first(files: Iterable[Path]) -> list[Path]:
    return sorted(files, key=lambda path: not path.name.endswith("_pkg.sv"))


def _is_list(path: Path) -> bool:
    return file_list.is_file_list(path.name)


def _matches(pattern: str, root: Path) -> list[Path]:
    given = Path(pattern)
    if given.is_absolute() or ".." in given.parts or not pattern.strip("./"):
        raise InputError(f"the source {pattern!r} must lie inside `rtl`, here {root}")
    if any("**" in part != "**" for part in Path(pattern).parts):
        raise InputError(f"in {pattern}, ** has to stand alone for folders, as in **/*.sv")
    if not (found := sorted(path for path in root.glob(pattern) if path.is_file())):
        raise InputError(f"{root} has no source {pattern}")
    return packages_first(found)


def _add_what_is_used(
    compiled: dict[Path, bool], listed: FileList, locate: Callable[[Path], Path]
) -> None:
    """Add each file that a source includes, and each of a library that it names, in any `ifdef`."""

    def within(folders: Iterable[Path], suffixes: Sequence[str]) -> list[Path]:
        found = ((one, file) for one in folders for file in sorted(locate(one).iterdir()))
        return [one / file.name for one, file in found if file.suffix in suffixes]

    modules = within(listed.library_dirs, listed.library_suffixes or (".v", ".sv"))
    library = {path.stem: path for path in reversed(modules)}
    due = [*compiled]
    for path in due:
        text = _COMMENT.sub(r"\1 ", locate(path).read_text("utf-8", "replace"))
        folders = *listed.include_dirs, *listed.library_dirs, path.parent
        used: dict[Path, bool] = {}
        for name in _INCLUDE.findall(text):
            if not name:  # A macro gives it, so it may be any header.
                used |= dict.fromkeys(within(folders, HEADERS), False)
            elif not Path(name).is_absolute():
                places = (Path(os.path.normpath(folder / name)) for folder in folders)
                used |= {one: False for one in places if locate(one).is_file()}
        if library:
            taken = {one.stem for one in compiled}
            words = sorted({*re.findall(r"\w+", text)} & library.keys() - taken)
            used = {library[word]: True for word in words} | used
        due += [one for one in used if one not in compiled]
        compiled |= {one: kind for one, kind in used.items() if one not in compiled}
