"""Verilator's coverage files: stored compressed, merged over runs, and read as points."""

import gzip
import re
import zlib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

HEADER = "# SystemC::Coverage-3\n"
_RAW, _STORED = "coverage.dat", "coverage.dat.gz"
_NO_GATES = re.compile("\1o\2(?:[^\1]*[.])?(?:trace|unused)_")
_NEEDED = "".join(f"(?=.*\1{name}\2)" for name in ("f", "l", "n", "t", "page", "o"))
_FIELD = "\1(?:l\2[0-9]{1,9}|(?!l\2)\\w+\2[ -~]*)"  # Verilator escapes what is not printable.
_WHOLE = re.compile(f"#[ -~]*\n(?:C '{_NEEDED}(?:{_FIELD})+' [0-9]{{1,20}}\n)*+".encode())
_KINDS = {"user": "assertion", "expr": "expression", "fsm_state": "fsm", "fsm_arc": "fsm"}


@dataclass
class Point:
    """One thing to cover, summed over all instances of its module that have equal parameters."""

    kind: str
    name: str
    hits: int
    file: str = ""  # Relative to the RTL folder. A functional bin has none.
    line: int = 0
    waived: bool = False
    module: str = ""  # With the parameters that Verilator adds to its name.

    @property
    def is_hole(self) -> bool:
        return not self.hits and not self.waived

    def __str__(self) -> str:
        return f"{self.kind} {self.name}" + f" at {self.file}:{self.line}" * bool(self.file)


def compact(folder: Path) -> None:
    """Compress a run's file, or nothing if it is damaged. Gzip's checksum shows later damage."""
    data = (folder / _RAW).read_bytes()
    (folder / _STORED).write_bytes(gzip.compress(data if _WHOLE.fullmatch(data) else b"", 1))
    (folder / _RAW).unlink()


def read(folder: Path) -> bytes | None:
    """Return a run's file, or None if it is missing or damaged."""
    try:
        return gzip.decompress((folder / _STORED).read_bytes()) or None
    except (OSError, EOFError, zlib.error):
        return None


def add(counts: Counter[str], data: bytes) -> None:
    """Merge a file into `counts`, which is keyed like the file.

    Signals named `trace_*` or `unused_*` are not in the chip, and are left out.
    """
    for line in data.decode().split("\n"):
        if line.startswith("C '") and not _NO_GATES.search(line):
            key, _, hits = line[3:].rpartition("' ")
            counts[key] += int(hits)


def fields(key: str) -> dict[str, str]:
    return dict(part.split("\2", 1) for part in key.split("\1")[1:])


def points(counts: Counter[str]) -> list[Point]:
    merged: dict[tuple[str, ...], Point] = {}
    for key, hits in counts.items():
        data = fields(key)
        kind, name = _KINDS.get(data["t"], data["t"]), data["o"]
        if kind == "assertion" and name.startswith("fsm_"):
            kind = "fsm"
        identity = data["f"], data["l"], data["n"], data["page"], name
        point = Point(kind, name, 0, data["f"], int(data["l"]), module=data["page"].split("/")[-1])
        merged.setdefault(identity, point).hits += hits
    return sorted(merged.values(), key=lambda point: (point.file, point.line))
