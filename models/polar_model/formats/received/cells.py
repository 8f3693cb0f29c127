"""The cells of a row of text: numbers, complex symbols, titles and the names of columns."""

import re

from polar_model.errors import InputError
from polar_model.formats.received import advice
from polar_model.formats.received.given import KEYS
from polar_model.formats.received.rows import POINT
from polar_model.formats.text import NUMBER

_NOT_FINITE = re.compile(r"[-+]?(inf|infinity|nan)", re.IGNORECASE)
_LIKE_A_NUMBER = re.compile(r"[-+]$|[-+(]*\.?[0-9]")
_IGNORED = {"", "frame", "index", "id", "format", "payload", "coded", "crc_ok", "cycles", "snr_db"}
_AXES = ("i", "q"), ("re", "im"), ("real", "imag"), ("real", "imaginary")
_N = NUMBER.pattern
# `1-2i`, `(1+2j)`, `1 + -2*i` or `1 + j*(-2)`.
_SYMBOL = re.compile(
    rf"(?<![\w.])\(?({_N}) *+([-+]) *+(?:1?[ij] *+\* *+\(?({_N})|({_N})\*?[ij])\)*+", re.IGNORECASE
)
_PAIR = re.compile(rf"\(({_N}), *+({_N})\)")  # As C++ prints it.
IS_COMPLEX = re.compile(r"[0-9.][ij]\b", re.IGNORECASE)


def split(row: str) -> list[str]:
    has_cells = "," in row or ";" in row or "\t" in row.strip()
    return [cell.strip() for cell in re.split("[,;\t]", row)] if has_cells else row.split()


def number(place: str, word: str, may_be_infinite: bool = False) -> float:
    if not NUMBER.fullmatch(word) and not (may_be_infinite and _NOT_FINITE.fullmatch(word)):
        problem = f"{word[:20]!r} is not a finite number" if word else "a cell is empty"
        raise InputError(f"{place}: {problem}{advice.for_word(word)}")
    return float(word)


def scalar(word: str) -> float | str:
    """Return the value of a key. One that is no number stays a word."""
    if re.fullmatch("0x[0-9a-f]{1,8}", word := word.replace(POINT, ".").strip().lower()):
        return int(word, 16)
    return float(word) if NUMBER.fullmatch(word) else word


def with_whole_symbols(row: str) -> str:
    """Write each complex number as one word, in Python's form."""

    def whole(match: re.Match[str]) -> str:
        imaginary = float(match[3] or match[4]) * (-1 if match[2] == "-" else 1)
        return f"{match[1]}{imaginary:+}j"

    return _SYMBOL.sub(whole, _PAIR.sub(r"\1+\2j", row))


def symbol(place: str, word: str) -> tuple[float, float]:
    try:
        value = complex(word.lower().replace("i", "j"))
    except ValueError:
        problem = f"{word[:20]!r} is not a complex number" if word else "a cell is empty"
        raise InputError(f"{place}: {problem}") from None
    return value.real, value.imag


def counts(numbers: list[float]) -> bool:
    return numbers in ([*range(len(numbers))], [*range(1, len(numbers) + 1)])


def _words(row: str) -> tuple[list[str], list[float]]:
    """Return all words, with `LLR 3` as one, and those that are numbers."""
    cells = (re.sub("^([A-Za-z]+) ", r"\1_", cell) for cell in split(row.replace(POINT, ".")))
    words = " ".join(cells).split()
    return words, [float(w) for w in words if NUMBER.fullmatch(w) or _NOT_FINITE.fullmatch(w)]


def is_header(row: str) -> bool:
    """It has no numbers, or they only count the columns. So a mistyped row is no header."""
    words, numbers = _words(row)
    if sum(bool(_LIKE_A_NUMBER.match(word)) for word in words) > len(numbers):
        return False
    if not numbers:
        return any(word[0].isalpha() for word in words)
    return counts(numbers) and (len(numbers) < len(words) or len(numbers) > 8 or not split(row)[0])


def is_title(row: str, below: str) -> bool:
    """It is mostly words, and they do not name the columns of the row below."""
    words, numbers = _words(row)
    if not row.lstrip()[0].isalpha() or 2 * len(numbers) > len(words):
        return False
    names, width = [cell.lower() for cell in split(row)], len(split(below))
    if len(names) == width > 1:
        return not is_header(row) or is_header(below)
    if not is_header(row) or is_header(below):
        return True
    if len(names) > 1 and names == row.lower().split():  # A sentence.
        return not names[-1].startswith("llr")
    return len(names) != width and not any(n in {*KEYS, *_IGNORED} or "llr" in n for n in names)


def column_names(header: str) -> list[str]:
    """In lower case, and with `N ID` as the key `n_id`."""
    names = (cell.lower() for cell in split(header))
    return [key if (key := name.replace(" ", "_")) in KEYS else name for name in names]


def symbol_columns(columns: list[str]) -> list[int]:
    """Return those of I and Q, in that order, if they are named."""
    named = next((pair for pair in _AXES if all(columns.count(one) == 1 for one in pair)), ())
    return [columns.index(one) for one in named]


def bit_columns(columns: list[str]) -> list[int]:
    """Return the one that is named as a frames file names the bits on the air."""
    return [columns.index(name) for name in ("scrambled", "coded") if name in columns][:1]


def llr_columns(columns: list[str], prefix: str) -> list[int]:
    """Return those named so, or else all that are not known as others; numbered ones in order."""
    named = re.compile(re.escape(prefix) + ("" if prefix == "llr" else r"[\W_0-9]*$"))
    chosen = [index for index, name in enumerate(columns) if named.match(name)]
    if not chosen and prefix == "llr":
        chosen = [index for index, name in enumerate(columns) if name not in {*KEYS, *_IGNORED}]
    numbers = {index: re.findall("[0-9]{1,9}", columns[index]) for index in chosen}
    return sorted(chosen, key=lambda n: int(numbers[n][-1])) if all(numbers.values()) else chosen
