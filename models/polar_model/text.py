"""Reads a text file, whatever editor saved it."""

import codecs
import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import cast

from polar_model.errors import InputError

MAX_LINE = 1 << 22  # Characters. The longest frame takes a tenth of that.
UTF16 = codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE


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
    encoding = "utf-16" if file.peek(2).startswith(UTF16) else "utf-8"
    text = io.TextIOWrapper(file, encoding, errors="replace")
    try:
        for number, line in enumerate(iter(partial(text.readline, MAX_LINE + 1), ""), 1):
            if len(line := line.removesuffix("\n")) > MAX_LINE:
                raise InputError(f"{name}, line {number}: longer than {MAX_LINE:,} characters")
            if (line := line.lstrip("\ufeff")).strip():
                yield number, line
    finally:
        if not file.closed:
            text.detach()


def read_lines(path: str | Path) -> Iterator[tuple[int, str]]:
    with opened(path) as file:
        yield from lines_of(file, name_of(path))
