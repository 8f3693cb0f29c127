"""LLRs from other tools, read as the records of a frames file. docs/files.md gives the rules."""

import io
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain
from pathlib import Path
from typing import Any

from polar_model.errors import InputError
from polar_model.frames import Records, json_records
from polar_model.received import arrays, table
from polar_model.text import UTF16, lines_of, name_of, opened


@dataclass(frozen=True)
class Given:
    """What the user says of a file. The file may say the same, but nothing else."""

    link: str | None = None
    a: int | None = None
    g: int | None = None
    rnti: int | None = None
    positive: int = 0  # The bit that a positive LLR stands for.

    def completed(self, record: dict[str, Any]) -> dict[str, Any]:
        for key, value in ("link", self.link), ("A", self.a), ("G", self.g), ("rnti", self.rnti):
            if record.get(key) is None and value is not None:
                record[key] = value
            elif value not in (None, record.get(key)):
                raise InputError(f"it has {key}={record[key]!s:.20}, but {value} was asked for")
        if self.positive and isinstance(llr := record.get("llr"), list):
            record["llr"] = [-value if type(value) in (int, float) else value for value in llr]
        return record


def read_records(path: str | Path, given: Given) -> Records:
    """The kind of file is told from its content."""
    name = name_of(path)
    with opened(path) as file:
        for place, record in _records(file, name, given.g):
            try:
                yield place, given.completed(record)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None


def _records(file: io.BufferedReader, name: str, g: int | None) -> Records:
    head = file.peek(64)[:64]
    if head.startswith(b"\x93NUMPY"):
        return arrays.from_npy(file, name, g)
    if head.startswith(b"MATLAB "):
        return arrays.from_mat(file, name, g)
    if head.startswith(b"PK\3\4") or (b"\0" in head and not head.startswith(UTF16)):
        raise InputError(f"{name} is none of JSON Lines, text, .npy and .mat (saved with -v7)")
    lines: Iterator[tuple[int, str]] = lines_of(file, name)
    if not (first := next(lines, None)):
        return iter(())
    lines = chain([first], lines)
    is_json = first[1].lstrip().startswith("{") or name.endswith(".jsonl")
    return json_records(lines, name) if is_json else table.read(lines, name, g)
