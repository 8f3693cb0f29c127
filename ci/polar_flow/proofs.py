"""Reads a top's list of proofs, and finds the files that each needs. See docs/formal.md."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from polar_flow.lists import check_keys, has_list, read_items
from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.tops import Top

KINDS = ("combinational", "unbounded")

_SHARED = Path(paths.__file__).parent / "proofs"
_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)
_USED = re.compile(r"(\w+)(?=::|\.svh|\s*#|\s+\w+\s*\()")  # A package, a header or a module.


class Bug(NamedTuple):
    """An edit of one RTL file, on which a proof has to fail."""

    file: str
    right: str
    wrong: str


@dataclass(frozen=True)
class Proof:
    name: str
    claim: str
    assumes: str
    kind: str
    depth: int  # Cycles that are searched for the cover and the bug.
    module: str
    sizes: tuple[str, ...]  # Each is words of NAME=number. The bug is planted at the first.
    cut: tuple[str, ...]  # Modules whose outputs are left free.
    bug: Bug
    sources: dict[str, bytes]  # In compile order, by their path in the RTL folder or in proofs/.


def read_proofs(top: Top, rtl: Path, folder: Path | None = None) -> list[Proof]:
    folder = folder or top.home
    if not has_list(top, folder / "proofs.yaml"):
        return []
    files = top.files(rtl)
    for home in (_SHARED, folder / "proofs"):
        files |= {f"proofs/{path.name}": path for path in sorted(home.glob("*.sv*"))}
    found: dict[str, Proof] = {}
    for where, data in read_items(folder / "proofs.yaml", "proofs"):
        proof = _proof(where, data, files)
        if found.setdefault(proof.name, proof) is not proof:
            raise InputError(f"{where}: there is already a proof named {proof.name}")
    if not found:
        raise InputError(f"{folder / 'proofs.yaml'} lists no proof")
    return list(found.values())


def _proof(where: str, data: dict[str, Any], files: dict[str, Path]) -> Proof:
    depth = data.pop("depth", 1 if data.get("kind") == "combinational" else None)
    needed = dict.fromkeys(("name", "claim", "kind", "module"), str)
    check_keys(where, data, needed | {"sizes": list, "bug": list}, {"assumes": str, "cut": list})
    sizes, cut, bug = (tuple(map(str, data.get(key, ()))) for key in ("sizes", "cut", "bug"))
    if not re.fullmatch(r"\w+", data["name"]):
        raise InputError(f"{where}: a name has only letters, digits and underscores")
    if data["kind"] not in KINDS:
        raise InputError(f"{where}: unknown kind {data['kind']!r}; choose from {', '.join(KINDS)}")
    if type(depth) is not int or depth < 1:
        raise InputError(f"{where}: depth must be a whole number from 1 up")
    if not all(re.fullmatch(r"\w+=\d+( \w+=\d+)*", size) for size in sizes):
        raise InputError(f"{where}: each of the sizes must be like `X=16 Y=8`")
    if f"proofs/{data['module']}.sv" not in files:
        raise InputError(f"{where}: there is no proofs/{data['module']}.sv")
    sources = _needed(data["module"], files)
    if unused := set(cut) - {Path(name).stem for name in sources}:
        raise InputError(f"{where}: cut names {min(unused)}, which the proof does not use")
    if len(bug) != 3 or bug[0] not in sources or bug[0].startswith("proofs/"):
        raise InputError(f"{where}: bug must be [an RTL file that the proof uses, right, wrong]")
    texts = data["name"], data["claim"], data.get("assumes", ""), data["kind"]
    return Proof(*texts, depth, data["module"], sizes, cut, Bug(*bug), sources)


def _needed(module: str, files: dict[str, Path]) -> dict[str, bytes]:
    """Return the module's file and all that it uses, since a file is named after what it holds."""
    found: dict[str, bytes] = {}
    words = {module}
    while new := [name for name in files if files[name].stem in words and name not in found]:
        for name in new:
            found[name] = files[name].read_bytes()
            words |= {*_USED.findall(_COMMENT.sub("", found[name].decode(errors="replace")))}
    return {name: found[name] for name in files if name in found}
