"""The values in the text of a frozen set, and the empty cells among them."""

import re
from collections.abc import Iterable, Iterator

from polar_model.errors import InputError
from polar_model.formats.text import NUMBER, uncommented

FLAGS = {"false": "0", "true": "1"}

_MOST_VALUES = 1 << 20
_NAME = re.compile(r"^[^=]*=")  # As in `frozen = [...]`.
_SIZE = re.compile(r"\b[NK] ?= ?[0-9]+[,;]?", re.IGNORECASE)  # As in `N = 64;` above it.
_WORD = re.compile(r"""[^\s,;\[\]{}()"']+""")
_MARKS = re.compile("[,;]")
_NO_VALUE = "nan", "inf", "infinity", "na", "n/a", "null", "none"
_LONE_EMPTY_CELL = '""'  # So a CSV file of one column tells it from an empty row.

Words = list[tuple[str, str]]  # Each with its place.
_Row = list[list[str]]  # The words of each cell.


def words_of(lines: Iterable[tuple[int, str]], path: str) -> Words:
    """An empty cell where a value seems to belong is an empty word."""
    count, texts = 0, {}
    for number, line in _value_lines(lines, path):
        check_size(count := count + (len(_words(line)) or 1), path)
        texts[number] = line
    has_tabs = any("\t" in line.strip() for line in texts.values())  # Not only to indent.
    marks = "\t" if has_tabs and not any(map(_MARKS.search, texts.values())) else _MARKS
    rows = {n: [*map(_words, re.split(marks, line))] for n, line in texts.items()}
    while rows and not any(rows[last := next(reversed(rows))]):
        del rows[last]
    return [(f"{path}, line {number}", word) for number, word in _with_gaps(rows)]


def check_size(count: int, path: str) -> None:
    if count > _MOST_VALUES:
        raise InputError(
            f"{path} has more than {_MOST_VALUES:,} values, which is too many for a frozen set"
        )


def _with_gaps(rows: dict[int, _Row]) -> Iterator[tuple[int, str]]:
    """A margin that is empty in every row is no gap, and neither is the end of the last row."""
    last = max(rows, default=0)
    filled = {(len(row), at): n for n, row in reversed(rows.items()) for at in _filled(row)}
    for number, row in rows.items():
        own = _filled(row)
        for at, cell in enumerate(row):
            if cell or not own:
                yield from ((number, word) for word in cell or [""])
                continue
            other = filled.get((len(row), at))  # The first row of this width with a value there.
            if at < own[0]:
                is_gap = bool(other) or len(rows) == 1
            elif at < own[-1]:
                is_gap = True
            else:  # In a list over several lines, all but the last may end with a separator.
                is_gap = bool(other) and number != last and (other != last or at < len(row) - 1)
            if is_gap:
                yield number, ""


def _filled(row: _Row) -> list[int]:
    return [at for at, cell in enumerate(row) if cell]


def _words(text: str) -> list[str]:
    return [word for word in _WORD.findall(text) if word != "..."]


def _value_lines(lines: Iterable[tuple[int, str]], path: str) -> Iterator[tuple[int, str]]:
    """Titles before the first value are left out, and so are empty rows."""
    started, names, is_whole = False, 0, False
    empty: list[tuple[int, str]] = []
    for number, line in lines:
        line, named = _NAME.subn("", _SIZE.sub("", uncommented(line, anywhere=True)))
        if not (words := _words(line)):
            empty = empty or [(number, "")] * (line.strip() == _LONE_EMPTY_CELL)
            continue
        if (names := names + named) > 1 or is_whole:
            raise InputError(f"{path}, line {number}: a second variable; keep only the frozen set")
        if started := started or not _is_title(words):
            yield from (*empty, (number, line))
            is_whole = bool(named) and len(words) == 1 and not re.search(r"[\[{(]", line)
        empty = []


def _is_title(words: list[str]) -> bool:
    """It starts with a letter and is mostly words. A cell with no value, as NaN, is no word."""
    is_text = [word[0].isalpha() and word.lower() not in {*FLAGS, *_NO_VALUE} for word in words]
    return is_text[0] and sum(is_text) > sum(bool(NUMBER.fullmatch(word)) for word in words)
