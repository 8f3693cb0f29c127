"""LLRs as text, in the ways that spreadsheets, MATLAB and NumPy write it."""

import re
from collections.abc import Iterable
from typing import Any

import numpy as np

from polar_model.arithmetic import Reals
from polar_model.errors import InputError
from polar_model.frames import Records
from polar_model.received.arrays import KEYS, check_size, frames_of

_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NOT_FINITE = re.compile(r"[-+]?(inf|infinity|nan)", re.IGNORECASE)
_POINT = "\ue000"  # Stands for a decimal comma.
_QUOTED_COMMA = re.compile(r'"([-+]?[0-9]+),([0-9]+([eE][-+]?[0-9]+)?)"')
_THOUSANDS = re.compile(f"[-+]?[1-9][0-9]{{0,2}}{_POINT}[0-9]{{3}}")
_ROW_END = re.compile(r";|\][\s,]*\[")  # Within brackets.
_NOISE = re.compile(r"""["'\[\]]|^sep=.*|^Unnamed: 0""")
# A point, a comma with no digit on one side, or two commas in one word.
_NO_DECIMAL_COMMA = re.compile(r"\.|(?<![0-9]),|,(?![0-9])|,[^\s;,]*,")
_COMMENT = re.compile(r"(^|\s)(%|#(?![A-Z/0]{3})).*")  # Not a spreadsheet's #N/A or #DIV/0!.
_IGNORED = {"", "frame", "index", "id", "format", "payload", "coded", "crc_ok", "cycles", "snr_db"}


def read(lines: Iterable[tuple[int, str]], name: str, g: int | None) -> Records:
    rows = _rows(lines, name)
    headed = bool(rows) and _is_header(rows[0][1], len(rows) - 1 == g)
    columns = [cell.lower() for cell in rows.pop(0)[1]] if headed else []
    order = _llr_columns(columns)
    found = [(place, *_split(place, columns, order, cells)) for place, cells in rows]
    if any(code for _, code, _ in found):
        for place, code, llr in found:
            yield place, {"G": len(llr)} | code | {"llr": llr.tolist()}
    elif sum(len(llr) for _, _, llr in found) == g:  # One frame, however its lines are broken.
        yield from frames_of(np.concatenate([llr for _, _, llr in found]), name, g)
    elif found:
        width = len(found[0][2])
        for place, _, llr in found:
            if len(llr) != width:
                raise InputError(f"{place}: {len(llr)} values, but the first row has {width}")
        values = np.array([llr for _, _, llr in found])
        indexed = width not in (0, 1, g) and _counts(values[:, 0].tolist())
        yield from frames_of(values[:, int(indexed) :], name, g)


def _rows(lines: Iterable[tuple[int, str]], name: str) -> list[tuple[str, list[str]]]:
    kept, size, variables = [], 0, 0
    for number, line in lines:
        if (variables := variables + line.startswith("# name:")) > 1:
            raise InputError(f"{name} holds several of Octave's variables; save it with -v7")
        for row in _ROW_END.split(line) if "[" in line else [line]:
            row = _QUOTED_COMMA.sub(rf"\1{_POINT}\2", _COMMENT.sub("", row)).replace("\u2212", "-")
            if row := _NOISE.sub("", row).rstrip(", ;\t"):
                kept.append((f"{name}, line {number}", row))
                check_size(
                    size := size + len(row.replace(",", " ").replace(";", " ").split()), name
                )
    return [(place, _cells(row)) for place, row in _with_points(kept)]


def _with_points(rows: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """Turn decimal commas into points. As a separator, one would stand before a minus sign."""
    named = bool(rows) and re.search("[A-DF-Za-df-z]", rows[0][1])
    body = [row for _, row in rows[len(rows) > 1 :]]
    decimal = any("," in row for row in body) and not any(map(_NO_DECIMAL_COMMA.search, body))
    if decimal and not (named and "," in rows[0][1]):
        rows = [(place, row.replace(",", _POINT)) for place, row in rows]
    words = [word for _, row in rows[bool(named) :] for word in re.split(r"[\s,;]+", row) if word]
    pointed = [word for word in words if _POINT in word]
    if 0 < len(pointed) < len(words) / 2 and all(map(_THOUSANDS.fullmatch, pointed)):
        place = next(place for place, row in rows if pointed[0] in row)
        number = pointed[0].replace(_POINT, ",")
        raise InputError(f"{place}: {number} may have a thousands separator; save it with none")
    return [(place, row.replace(_POINT, ".")) for place, row in rows]


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in re.split("[,;\t]", line)] if _has_cells(line) else line.split()


def _has_cells(line: str) -> bool:
    return "," in line or ";" in line or "\t" in line.strip()


def _is_header(cells: list[str], a_frame_follows: bool) -> bool:
    """It has no numbers, or they only count the columns. So a mistyped row is no header."""
    words = " ".join(re.sub("^([A-Za-z]+) ", r"\1_", cell) for cell in cells).split()
    numbers = [float(w) for w in words if _NUMBER.fullmatch(w) or _NOT_FINITE.fullmatch(w)]
    if not numbers:
        return len(words) > 1 or bool(re.match("[A-Za-z]", "".join(words)))
    unlike_data = len(numbers) < len(words) or len(numbers) > 8 or not cells[0] or a_frame_follows
    return _counts(numbers) and unlike_data


def _counts(numbers: list[float]) -> bool:
    return numbers in ([*range(len(numbers))], [*range(1, len(numbers) + 1)])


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
