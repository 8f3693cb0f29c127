"""Verilator's coverage files: stored compressed, merged over runs, and read as points."""

import gzip
import re
import zlib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from polar_model.errors import InputError

HEADER = "# SystemC::Coverage-3\n"
_RAW, _STORED = "coverage.dat", "coverage.dat.gz"
_LEFT_OUT = re.compile(
    "\1o\2(?:[^\1]*[.])?(?:trace|unused)_|/verilated_std.sv\1|\1bin_type\2(?:ignore|illegal|default)"
    "|/polardv_(?:feeder|collector)[.]sv\1"  # Verilator counts an FSM even with coverage off.
)
_NEEDED = "".join(f"(?=.*\1{name}\2)" for name in ("f", "l", "n", "t", "page", "h"))
_FIELD = "\1(?:l\2[0-9]{1,9}|(?!l\2)\\w+\2[ -~]*)"  # Verilator escapes what is not printable.
_WHOLE = re.compile(f"#[ -~]*\n(?:C '{_NEEDED}(?:{_FIELD})+' [0-9]{{1,20}}\n)*+".encode())
# Each module includes all of these functions to get them at its widths, and calls a few. They count
# once, like those of a package.
_FUNCTIONS = "_arithmetic.svh"
_KINDS = {"user": "assertion", "expr": "expression", "fsm_state": "fsm", "fsm_arc": "fsm"}


@dataclass
class Point:
    """One thing to cover, in one instance."""

    kind: str
    name: str
    hits: int
    file: str = ""  # Relative to the RTL folder. A functional bin has none.
    line: int = 0
    waived: bool = False
    module: str = ""  # With the parameters that Verilator adds to its name.
    instance: str = ""  # Its path from the top.
    column: int = 0
    seeds: int = 0  # Of a functional bin of the testbench: how many hit it,
    hit_by: str = ""  # and the run that did so most often.

    @property
    def is_hole(self) -> bool:
        return not self.hits and not self.waived

    def __str__(self) -> str:
        place = f" at {self.file}:{self.line} in {self.instance}" * bool(self.file)
        return f"{self.kind} {self.name}{place}"


def checked(path: Path) -> bytes:
    """Return a file in Verilator's own form."""
    if not _WHOLE.fullmatch(data := path.read_bytes()):
        raise InputError(f"{path} is damaged, or of a form that polar-dv cannot read")
    return data


def compact(folder: Path) -> None:
    """Compress a run's file. Gzip's checksum shows later damage."""
    (folder / _STORED).write_bytes(gzip.compress(checked(folder / _RAW), 1))
    (folder / _RAW).unlink()


def read(folder: Path) -> bytes | None:
    """Return a run's file, or None if it is missing or damaged."""
    try:
        return gzip.decompress((folder / _STORED).read_bytes()) or None
    except (OSError, EOFError, zlib.error):
        return None


def add(counts: Counter[str], data: bytes) -> None:
    """Merge a file into `counts`, which is keyed like the file.

    Signals named `trace_*` or `unused_*` are not in the chip, and are left out. So are
    the adapters, Verilator's own classes, and the bins that a covergroup does not count.
    """
    for line in data.decode().split("\n"):
        if line.startswith("C '") and not _LEFT_OUT.search(line):
            key, _, hits = line[3:].rpartition("' ")
            counts[key] += int(hits)


def fields(key: str) -> dict[str, str]:
    return dict(part.split("\2", 1) for part in key.split("\1")[1:])


def points(counts: Counter[str]) -> list[Point]:
    """The bins of the RTL's own covergroups have no file, and come last."""
    merged: dict[tuple[str, ...], Point] = {}
    for key, hits in counts.items():
        data = fields(key)
        kind, name = _KINDS.get(data["t"], data["t"]), data.get("o", "")
        if kind == "assertion" and name.startswith("fsm_"):
            kind = "fsm"
        if kind == "covergroup":
            point = Point("functional", data["h"].replace(".", ": ", 1), 0)
        else:
            module, instance = data["page"].split("/")[-1], data["h"].removesuffix(f".{name}")
            point = Point(kind, name, 0, data["f"], int(data["l"]), False, module, instance)
            point.column = int(data["n"]) if data["n"].isdecimal() else 0
        place = data["page"], data["h"]
        if point.file.endswith(_FUNCTIONS):
            point.module = point.instance = Path(point.file).stem
            place = kind, ""
        identity = data["f"], data["l"], data["n"], *place, name
        merged.setdefault(identity, point).hits += hits
    return sorted(merged.values(), key=lambda point: (not point.file, point.file, point.line))
