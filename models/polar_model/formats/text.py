"""Reads a text file, whatever editor saved it."""

import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from itertools import chain, count
from pathlib import Path
from typing import cast

import webencodings

from polar_model.errors import InputError

MAX_LINE = 1 << 22  # Characters. The longest frame takes a tenth of that.
NUMBER = re.compile(r"[-+]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][-+]?[0-9]++)?")

# A spreadsheet's error is no comment: #N/A, #DIV/0!, #NAME? and their like in other languages.
_ERROR_CELL = r"(?:(?i:N/[AD]|NV|DIV/0|NAME\?|(?:VALUE|REF|NUM|NULL)!)|[^\sa-z,;#]{2,12}[!?])(?!\w)"
_COMMENT = re.compile(rf"(?:%|//|#(?!{_ERROR_CELL})).*")
_SPACED_COMMENT = re.compile(rf"""(?:^"?|\s|(?<=\];)){_COMMENT.pattern}""")


def name_of(path: str | Path) -> str:
    return "standard input" if path == "-" else str(path)


@contextmanager
def opened(path: str | Path) -> Iterator[io.BufferedReader]:
    """Open a file, or standard input for `-`."""
    try:
        with nullcontext(sys.stdin.buffer) if path == "-" else Path(path).open("rb") as file:
            yield cast(io.BufferedReader, file)
    except OSError as error:
        raise InputError(f"cannot read {name_of(path)}: {error.strerror}") from None


def lines_of(file: io.BufferedReader, name: str) -> Iterator[tuple[int, str]]:
    """Yield each line that is not blank, with its number."""
    # All that is read is ASCII, so a stray byte elsewhere does no harm.
    pieces, _ = webencodings.iter_decode(iter(partial(file.read, 1 << 18), b""), "utf-8", "replace")
    newlines, rest, numbers = io.IncrementalNewlineDecoder(None, translate=True), "", count(1)
    for piece in chain(pieces, "\n"):
        *lines, rest = (rest + newlines.decode(piece)).split("\n")
        lines += [rest] * (len(rest) > MAX_LINE)
        for line, number in zip(lines, numbers, strict=False):
            if len(line) > MAX_LINE:
                raise InputError(f"{name}, line {number}: longer than {MAX_LINE:,} characters")
            if (line := line.lstrip("\ufeff")).strip():  # Files that were joined have several.
                yield number, line


def uncommented(line: str, anywhere: bool = False) -> str:
    """Drop a comment. Unless `anywhere`, one starts only at the line's start or after a space."""
    return (_COMMENT if anywhere else _SPACED_COMMENT).sub("", line)


def read_lines(path: str | Path) -> Iterator[tuple[int, str]]:
    with opened(path) as file:
        yield from lines_of(file, name_of(path))
