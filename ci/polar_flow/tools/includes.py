"""Finds the files that a design reads from outside its sources, so that their edits count too."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePath

from polar_flow.tools import toolchain
from polar_flow.util import temporary_folder

_NAMES_A_FILE = re.compile(rb'`include\s*(?:"([^"]*)")?|\$(?:readmem[bh]|fopen)')
_READ = re.compile(r'^`line \d+ "(.*)" 1$|\$(?:readmem[bh]|fopen)\s*\(\s*"(/[^"]*)"', re.MULTILINE)


def outside(sources: Mapping[str, bytes], defines: Iterable[str]) -> list[Path]:
    """Verilator's preprocessor says which they are. It is not run if no source could name one."""
    own = {PurePath(name).name.encode() for name in sources}
    if all(name in own for data in sources.values() for name in _NAMES_A_FILE.findall(data)):
        return []
    with temporary_folder() as folder:
        scratch = folder.resolve()
        write(sources, scratch)
        folders = {f"-I{PurePath(name).parent}" for name in sources}
        modules = (name for name in sources if name.endswith((".sv", ".v")))
        arguments = "-E", *sorted(folders), *defines, *modules
        text = toolchain.find(toolchain.VERILATOR).run(*arguments, cwd=scratch)[1]
        read = {(scratch / "".join(names)).resolve() for names in _READ.findall(text)}
    return sorted(path for path in read if not path.is_relative_to(scratch) and path.is_file())


def write(sources: Mapping[str, bytes], folder: Path) -> None:
    for name, data in sources.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
