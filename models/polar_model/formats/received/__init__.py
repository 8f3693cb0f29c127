"""LLRs from other tools, read as the records of a frames file; docs/captures.md has the rules."""

import io
import re
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import webencodings

from polar_model.errors import InputError
from polar_model.formats import mat
from polar_model.formats.frames import Records, json_records
from polar_model.formats.received import advice, arrays, table, words
from polar_model.formats.received.given import Given as Given
from polar_model.formats.text import lines_of, name_of, opened
from polar_model.util.names import RAW_FORMS

_CONTROL = re.compile("[\0-\x08\x0e-\x19\x7f]")
_JSON = re.compile(r"\s*\{(?!\s*[-+0-9.{]|\s*$)")  # Not the braces of an array in C.


def read_records(path: str | Path, given: Given) -> Records:
    """The kind of file is told from its content, unless `given` says how it is stored."""
    name = name_of(path)
    with opened(path) as file:
        for place, record in _records(file, name, given):
            try:
                yield place, given.completed(record)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None


def _records(file: io.BufferedReader, name: str, given: Given) -> Records:
    head = file.peek(256)[:256]
    as_words = given.stored in ("bin", "hex") or bool(given.first)
    is_npy, is_mat = head.startswith(b"\x93NUMPY"), mat.is_mat(head)
    if (is_npy or is_mat) and given.first:
        raise InputError(f"{name} is a .npy or .mat file, and --first unpacks only words in text")
    if (is_npy or is_mat) and (as_words or given.stored in RAW_FORMS):
        raise InputError(f"{name} is a .npy or .mat file, so only --stored unsigned can apply")
    if is_mat:
        return arrays.from_mat(file, name, given)
    if is_npy or as_words or given.stored in RAW_FORMS:
        _refuse_a_variable(name, given)
        read = arrays.from_npy if is_npy else words.read if as_words else arrays.from_raw
        return read(file, name, given)
    if head.startswith(b"PK\3\4") or _CONTROL.search(webencodings.decode(head, "utf-8")[0]):
        raise InputError(f"{name} is not a JSON Lines, text, .npy or .mat file{advice.RAW}")
    lines: Iterator[tuple[int, str]] = lines_of(file, name)
    if not (first := next(lines, None)):
        return iter(())
    lines = chain([first], lines)
    if not _JSON.match(first[1]) and not name.endswith(".jsonl"):
        return table.read(lines, name, given)
    _refuse_a_variable(name, given)
    return json_records(lines, name)


def _refuse_a_variable(name: str, given: Given) -> None:
    if given.variable:
        raise InputError(f"{name} has no variables, so --variable does not apply")
