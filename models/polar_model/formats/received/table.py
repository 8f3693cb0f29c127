"""LLRs as text, in the ways that spreadsheets, MATLAB, NumPy and C programs write it.

The text is parsed a block at a time, and only its values are kept.
"""

import re
from array import array
from collections.abc import Iterable
from itertools import accumulate, groupby, islice

import numpy as np
from numpy.typing import NDArray

from polar_model.errors import InputError
from polar_model.formats.frames import Records
from polar_model.formats.received import arrays, cells
from polar_model.formats.received.given import KEYS, Given, Keys
from polar_model.formats.received.rows import POINT, rows_of
from polar_model.formats.text import NUMBER

_BLOCK = 1 << 17  # Characters.
_MOST_TITLES = 10
_LEAST_ARRAY = 8  # A variable with fewer numbers is a scalar or a remark.
_THOUSANDS = re.compile(f"[-+]?[1-9][0-9]{{0,2}}{POINT}[0-9]{{3}}")
# A point, a comma with no digit on one side, or two commas in one word.
_NO_DECIMAL_COMMA = re.compile(r"\.|(?<![0-9]),|,(?![0-9])|,[^\s;,]*+,")
_SYMBOL_SIGN = re.compile(r"(?<=[0-9])[-+](?=[0-9]+,[0-9][-+0-9eE]*[ij])", re.IGNORECASE)
_BIT_STRING = re.compile(r"^\s*[01]+\s*$|(?<![\w.])[01]{8,}+(?![\w.])")
_BITS = re.compile("[01]{8,}")
_TO_COMMAS = str.maketrans(";\t", ",,")

_Rows = list[tuple[int, str]]  # Each with its line.


def read(lines: Iterable[tuple[int, str]], name: str, given: Given) -> Records:
    tables: dict[str, _Table] = {}
    for variable, number, row in rows_of(lines, name):
        if variable not in tables:
            tables[variable] = _Table(name, given, is_named=bool(variable))
        tables[variable].add(number, row, is_alone=len(tables) == 1 and not variable)
    found = [variable for variable, table in tables.items() if table.is_array]
    scalars = [(one, table) for one, table in tables.items() if one not in found]
    said = [(one, row) for one, table in scalars if one.lower() in KEYS for _, row in table.waiting]
    keys = arrays.keys_of(
        ((one, cells.scalar(row)) for one, row in said if len(row.split()) == 1), name
    )
    if any(found):
        yield from tables[arrays.chosen_array(found, name, given)].records(keys)
    elif tables:
        yield from tables.get("", [*tables.values()][-1]).records(keys)


class _Table:
    """The rows of one variable. Its errors count only once it is chosen."""

    def __init__(self, name: str, given: Given, is_named: bool) -> None:
        self.name, self.given, self.is_named = name, given, is_named
        self.waiting: _Rows = []
        self._characters, self._started = 0, False
        self._error: InputError | None = None
        self._columns: list[str] = []
        self._order: list[int] = []  # The columns of LLRs.
        self._has_decimal_commas: bool | None = None
        self._is_complex = False
        self._values = array("d")
        # Of each run of like rows:
        self._lines, self._widths, self._counts = array("q"), array("q"), array("q")
        self._keys: list[Keys] = []  # Of each row, if it has columns of keys.

    def add(self, number: int, row: str, is_alone: bool) -> None:
        self.waiting.append((number, row))
        self._characters += len(row) + 8
        if self._characters > _BLOCK and len(self.waiting) > 1:
            self._parse()
            if self._error and is_alone:
                raise self._error

    @property
    def is_array(self) -> bool:
        text = " ".join(row for _, row in self.waiting)
        numbers = len([*islice(NUMBER.finditer(text), _LEAST_ARRAY)])
        is_bits = self.given.values == "bits" and re.search(f"[01]{{{_LEAST_ARRAY}}}", text)
        return self._started or numbers == _LEAST_ARRAY or bool(is_bits)

    def records(self, keys: Keys) -> Records:
        self._parse()
        if self._error:
            raise self._error
        values = np.frombuffer(self._values, complex if self._is_complex else float)
        if any(self._keys) and max(self._widths) == 1:  # The frames run down one column.
            start = 0
            for own, run in groupby(self._keys):
                column, start = values[start : (end := start + sum(1 for _ in run))], end
                yield from arrays.frames_of(column, self.name, self.given, keys | own)
        elif any(self._keys):
            ends = accumulate(self._widths)
            for line, width, end, own in zip(
                self._lines, self._widths, ends, self._keys, strict=True
            ):
                yield (
                    self._place(line),
                    arrays.record_of(values[end - width : end], self.given, keys | own),
                )
        elif len(values):
            size = arrays.frame_size(self.name, self.given, keys)
            shaped = self._shaped(values, size and size // (1 + self._is_complex))
            yield from arrays.frames_of(shaped, self.name, self.given, keys)

    def _shaped(self, values: NDArray[np.inexact], size: int | None) -> NDArray[np.inexact]:
        """Return a matrix, or a vector if the frames' lines are broken anyhow."""
        widths, width = np.array(self._widths), self._widths[0]
        is_i_over_q = self.given.values == "qpsk" and not self._is_complex and 2 * width == size
        if len(values) == size and not is_i_over_q:
            return values
        if (widths != width).any():
            if size and self._frames_end_with_rows(size):
                return values
            odd = int((widths != width).argmax())
            found = f"{widths[odd]} values, but the first row has {width}"
            raise InputError(f"{self._place(self._lines[odd])}: {found}")
        matrix = values.reshape(-1, width)
        if len(matrix) - 1 == size and not self._columns and cells.counts(matrix[0].tolist()):
            matrix = matrix[1:]  # A header that counts the columns.
        has_index = len(matrix) > 1 or (size and width % size == 1)
        if width not in (1, size) and has_index and _counts_rows(matrix[:, 0]):
            return matrix[:, 1:]
        is_broken = self.is_named and size and size not in matrix.shape and not size % width
        return values if is_broken and self.given.values != "qpsk" else matrix

    def _frames_end_with_rows(self, size: int) -> bool:
        filled = 0
        for width, count in zip(self._widths, self._counts, strict=True):
            for _ in range(count):
                if (filled := filled % size + width) > size:
                    return False
        return filled == size

    def _place(self, line: int) -> str:
        return f"{self.name}, line {line}"

    def _parse(self) -> None:
        rows, is_first = self.waiting, not self._started
        self.waiting, self._characters, self._started = [], 0, True
        if self._error:
            return
        try:
            rows = self._with_points(self._below_the_header(rows) if is_first else rows)
            if self.given.values == "bits" and not self._columns[1:]:
                rows = [
                    (n, _BIT_STRING.sub(lambda m: " ".join(m[0].strip()), row)) for n, row in rows
                ]
            elif self.given.values == "qpsk":
                rows = [(number, cells.with_whole_symbols(row)) for number, row in rows]
                self._is_complex |= is_first and any(cells.IS_COMPLEX.search(r) for _, r in rows)
            if rows and not self._by_numpy(rows):
                for number, row in rows:
                    self._by_cell(number, cells.split(row))
            arrays.check_size(len(self._values), self.name)
        except InputError as error:
            self._error = error

    def _below_the_header(self, rows: _Rows) -> _Rows:
        for _ in range(_MOST_TITLES * (not self.is_named)):
            if len(rows) > 1 and cells.is_title(rows[0][1], rows[1][1]):
                rows = rows[1:]
        if rows and not self.is_named and cells.is_header(header := rows[0][1]):
            self._columns, rows = cells.column_names(header), rows[1:]
            self._has_decimal_commas = False if "," in header else None
        wanted = None if self.is_named else self.given.variable
        self._order = cells.llr_columns(self._columns, (wanted or "llr").lower())
        if self.given.values == "qpsk" and not wanted:
            self._order = cells.symbol_columns(self._columns) or self._order
        elif self.given.values == "bits" and not wanted:
            self._order = cells.bit_columns(self._columns) or self._order
        if wanted and not self._order:
            raise InputError(f"{self.name} has no variable or column named {wanted}")
        return rows

    def _with_points(self, rows: _Rows) -> _Rows:
        """Turn decimal commas into points. As a separator, one would stand before a minus sign."""
        text = "\n".join(row for _, row in rows)
        if self._has_decimal_commas is None and ("," in text or "." in text):
            is_whole = self.given.values == "bits" or self.given.stored
            pairs = (is_whole and not re.search("[; \t]", text)) or (
                self.given.values == "qpsk" and "(" in text and "j" not in text.lower()
            )
            self._has_decimal_commas = not pairs and not _NO_DECIMAL_COMMA.search(
                _SYMBOL_SIGN.sub(" ", text)
            )
        if self._has_decimal_commas:
            for number, row in rows:
                if _NO_DECIMAL_COMMA.search(_SYMBOL_SIGN.sub(" ", row)):
                    unlike = "the rows before it have decimal commas, and this one has not"
                    raise InputError(f"{self._place(number)}: {unlike}")
            text = text.replace(",", POINT)
        if POINT not in text:
            return rows
        words = [word for word in re.split(r"[\s,;]+", text) if word]
        pointed = [word for word in words if POINT in word]
        rows = [(number, row) for (number, _), row in zip(rows, text.split("\n"), strict=True)]
        if len(pointed) < len(words) / 2 and all(map(_THOUSANDS.fullmatch, pointed)):
            place = self._place(next(number for number, row in rows if pointed[0] in row))
            shown = pointed[0].replace(POINT, ",")
            raise InputError(f"{place}: {shown} may have a thousands separator; save it with none")
        return [(number, row.replace(POINT, ".")) for number, row in rows]

    def _by_numpy(self, rows: _Rows) -> bool:
        """Take a block that is a whole matrix of finite numbers, and return whether it was."""
        has_bit_strings = self.given.values == "bits" and len(self._order) == 1
        if self._is_complex or has_bit_strings or KEYS.keys() & {*self._columns}:
            return False
        text = "\n".join(row for _, row in rows).translate(_TO_COMMAS)
        try:
            matrix = np.loadtxt(
                text.split("\n"), float, None, "," if "," in text else None, ndmin=2
            )
        except ValueError:
            return False
        if len(matrix) != len(rows) or not np.isfinite(matrix).all():
            return False
        if self._columns:
            matrix = matrix[:, self._own_columns(matrix.shape[1])]
        self._values.frombytes(matrix.tobytes())
        self._count(rows[0][0], matrix.shape[1], len(rows))
        return True

    def _by_cell(self, number: int, row: list[str]) -> None:
        place, named = self._place(number), dict(zip(self._columns, row, strict=False))
        words = [w for index in self._own_columns(len(row)) for w in row[index].split() or [""]]
        if self.given.values == "bits":
            words = [bit for word in words for bit in (word if _BITS.fullmatch(word) else [word])]
        if self._is_complex:
            self._values.extend(part for word in words for part in cells.symbol(place, word))
        else:
            is_recovered = self.given.values == "recovered"
            self._values.extend(cells.number(place, word, is_recovered) for word in words)
        if KEYS.keys() & {*self._columns}:
            said = ((key, cells.scalar(named[key])) for key in KEYS if named.get(key))
            keys = arrays.keys_of(said, place)
            self._keys.append(self._keys[-1] if self._keys[-1:] == [keys] else keys)
        self._count(number, len(words), 1)

    def _own_columns(self, width: int) -> list[int]:
        """The LLRs go on beyond the named columns."""
        return [
            *(index for index in self._order if index < width),
            *range(len(self._columns), width),
        ]

    def _count(self, line: int, width: int, rows: int) -> None:
        if self._widths and self._widths[-1] == width and not self._keys:
            self._counts[-1] += rows
        else:
            self._lines.append(line)
            self._widths.append(width)
            self._counts.append(rows)


def _counts_rows(column: NDArray[np.inexact]) -> bool:
    start = column[0].real
    parts = (column[at : at + _BLOCK] - at - start for at in range(0, len(column), _BLOCK))
    return start in (0, 1) and all((part == np.arange(len(part))).all() for part in parts)
