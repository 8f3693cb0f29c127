"""LLRs as text, in the ways that spreadsheets, MATLAB and NumPy write it."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from polar_model.arithmetic import Reals
from polar_model.errors import InputError
from polar_model.frames import Records
from polar_model.received.arrays import KEYS, check_size, frames_of

_NUMBER = re.compile(r"[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[-+]?(inf|infinity|nan)", re.IGNORECASE)
_QUOTED_DECIMAL = re.compile(r'"([-+]?[0-9]+),([0-9]+([eE][-+]?[0-9]+)?)"')
# A point, a comma with no digit on one side, or two commas in one word.
_NO_DECIMAL_COMMA = re.compile(r"\.|(?<![0-9]),|,(?![0-9])|,[^\s;,]*,")
_COMMENT = re.compile(r"(^|\s)(%|#(?![A-Z/0]{3})).*")  # Not a spreadsheet's #N/A or #DIV/0!.
_IGNORED = {"", "frame", "index", "id", "format", "payload", "coded", "crc_ok", "cycles", "snr_db"}


def read(lines: Iterable[tuple[int, str]], name: str, g: int | None) -> Records:
    rows = _rows(lines, name)
    columns = [cell.lower() for cell in rows.pop(0)[1]] if rows and _is_header(rows[0][1]) else []
    order = _llr_columns(columns)
    found = [(place, *_split(place, columns, order, cells)) for place, cells in rows]
    if any(code for _, code, _ in found):
        for place, code, llr in found:
            yield place, {"G": len(llr)} | code | {"llr": llr.tolist()}
    elif found:
        width = len(found[0][2])
        if sum(len(llr) for _, _, llr in found) == g:  # One frame, however its lines are broken.
            yield from frames_of(np.concatenate([llr for _, _, llr in found]), name, g)
            return
        for place, _, llr in found:
            if len(llr) != width:
                raise InputError(f"{place}: {len(llr)} values, but the first row has {width}")
        yield from frames_of(np.array([llr for _, _, llr in found]), name, g)


def _rows(lines: Iterable[tuple[int, str]], name: str) -> list[tuple[str, list[str]]]:
    kept, size = [], 0
    for number, line in lines:
        line = _QUOTED_DECIMAL.sub(r"\1.\2", line).replace("\u2212", "-")
        line = (
            re.sub(r"""["'\[\]]|^sep=.*""", "", _COMMENT.sub("", line))
            .rstrip()
            .rstrip(",;")
            .rstrip()
        )
        if line:
            kept.append((f"{name}, line {number}", line))
            check_size(size := size + len(line.replace(",", " ").replace(";", " ").split()), name)
    # As a separator, a comma would stand before a minus sign somewhere below the first line.
    decimal = not any(_NO_DECIMAL_COMMA.search(line) for _, line in kept[len(kept) > 1 :])
    decimal &= any("," in line for _, line in kept[len(kept) > 1 :])
    return [(place, _cells(line.replace(",", ".") if decimal else line)) for place, line in kept]


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in re.split("[,;\t]", line)] if _has_cells(line) else line.split()


def _has_cells(line: str) -> bool:
    return "," in line or ";" in line or "\t" in line.strip()


def _is_header(cells: list[str]) -> bool:
    """It has no numbers, or they only count the columns. So a mistyped row is no header."""
    words = " ".join(cells).split()
    numbers = [word for word in words if _NUMBER.fullmatch(word) or _NOT_FINITE.fullmatch(word)]
    counts = (list(map(str, range(first, first + len(numbers)))) for first in (0, 1))
    if len(words) == 1:
        return bool(re.match("[A-Za-z]", words[0])) and not numbers
    return numbers in counts and (len(numbers) < len(words) or len(numbers) > 8 or not cells[0])


def _llr_columns(columns: list[str]) -> list[int]:
    """Return those named llr, or else all that are not known as others; numbered ones in order."""
    chosen = [index for index, name in enumerate(columns) if name.startswith("llr")]
    chosen = chosen or [n for n, name in enumerate(columns) if name not in {*KEYS, *_IGNORED}]
    numbers = {index: re.findall("[0-9]{1,9}", columns[index]) for index in chosen}
    return sorted(chosen, key=lambda n: int(numbers[n][-1])) if all(numbers.values()) else chosen


def _split(
    place: str, columns: list[str], order: list[int], cells: list[str]
) -> tuple[dict[str, Any], Reals]:
    """Return what a row says of its code, and its LLRs. Those go on beyond the named columns."""
    code: dict[str, Any] = {
        KEYS[column]: cell.lower() if column == "link" else _number(place, cell)
        for column, cell in zip(columns, cells, strict=False)
        if column in KEYS and cell
    }
    own = [*(cells[index] for index in order if index < len(cells)), *cells[len(columns) :]]
    return code, np.array([_number(place, word) for cell in own for word in cell.split() or [""]])


def _number(place: str, word: str) -> float:
    if not _NUMBER.fullmatch(word):
        problem = f"{word[:20]!r} is not a finite number" if word else "a cell is empty"
        raise InputError(f"{place}: {problem}")
    return float(word)
