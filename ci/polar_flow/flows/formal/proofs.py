"""Reads a top's list of proofs, and finds the files that each needs. See docs/formal.md."""

import re
from pathlib import Path
from typing import Literal

import pydantic

from polar_flow.tools.sby import Bug, Proof
from polar_flow.util.yaml_schema import CLOSED, Count, Text, Words, has_list, need, read_items
from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.dut import DutSpec

_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)
_USED = re.compile(r"(\w+)(?=::|\.s?vh|\s*#|\s+\w+\s*\()")  # A package, a header or a module.


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED)
class _Entry:
    name: Text
    claim: Text
    kind: Literal["combinational", "unbounded"]
    module: Text
    sizes: Words
    bug: Words
    depth: Count | None = None
    assumes: str = ""
    cut: Words = ()
    fraig: bool = False

    def __post_init__(self) -> None:
        need(self, "sizes", *["depth"] * (self.kind == "unbounded"))
        if not re.fullmatch(r"\w+", self.name):
            raise ValueError("a name has only letters, digits and underscores")
        if not all(re.fullmatch(r"\w+=\d+( \w+=\d+)*", size) for size in self.sizes):
            raise ValueError("each of the sizes must be like `X=16 Y=8`")


def read_proofs(top: DutSpec, rtl: Path, folder: Path | None = None) -> list[Proof]:
    own, folder = folder / "proofs" if folder else top.formal, folder or top.plans
    if not has_list(top, folder / "proofs.yaml"):
        return []
    files = top.files(rtl)
    for home in paths.FORMAL, own:
        files |= {f"proofs/{path.name}": path for path in sorted(home.glob("*.sv*"))}
    listed = top.rtl.external.gather(rtl).defines if top.rtl.external else {}
    defines = tuple(f"{name}={value}" for name, value in listed.items())
    found: dict[str, Proof] = {}
    for where, entry in read_items(folder / "proofs.yaml", "proofs", _Entry):
        proof = _proof(where, entry, files, defines)
        if found.setdefault(proof.name, proof) is not proof:
            raise InputError(f"{where}: there is already a proof named {proof.name}")
    if not found:
        raise InputError(f"{folder / 'proofs.yaml'} lists no proof")
    return list(found.values())


def _proof(where: str, entry: _Entry, files: dict[str, Path], defines: tuple[str, ...]) -> Proof:
    cut, bug = entry.cut, entry.bug
    if f"proofs/{entry.module}.sv" not in files:
        raise InputError(f"{where}: no folder of proofs has {entry.module}.sv")
    sources = _needed(entry.module, files)
    if unused := set(cut) - {Path(name).stem for name in sources}:
        raise InputError(f"{where}: `cut` lists {min(unused)}, which the proof does not use")
    if len(bug) != 3 or bug[0] not in sources or bug[0].startswith("proofs/"):
        raise InputError(f"{where}: bug must be [an RTL file that the proof uses, right, wrong]")
    texts = entry.name, entry.claim, entry.assumes, entry.kind, entry.depth or 1
    return Proof(*texts, entry.module, entry.sizes, cut, Bug(*bug), sources, defines, entry.fraig)


def _needed(module: str, files: dict[str, Path]) -> dict[str, bytes]:
    """Return the module's file and all that it uses, since a file is named after what it holds."""
    found: dict[str, bytes] = {}
    words = {module}
    while new := [name for name in files if files[name].stem in words and name not in found]:
        for name in new:
            found[name] = files[name].read_bytes()
            words |= {*_USED.findall(_COMMENT.sub("", found[name].decode(errors="replace")))}
    return {name: found[name] for name in files if name in found}
