"""Reads a text file, whatever editor saved it."""

import codecs
import sys
from pathlib import Path

from polar_model.errors import InputError


def name_of(path: str | Path) -> str:
    return "standard input" if path == "-" else str(path)


def read_lines(path: str | Path) -> list[str]:
    """Return the lines of a file, or of standard input for `-`."""
    try:
        data = sys.stdin.buffer.read() if path == "-" else Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot read {name_of(path)}: {error.strerror}") from None
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    # All that is read is ASCII, so a stray byte elsewhere does no harm.
    text = data.decode("utf-16" if wide else "utf-8", errors="replace")
    lines = text.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return [line.lstrip("\ufeff") for line in lines]
