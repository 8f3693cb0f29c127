"""Words of two's complement, as `$readmemb`, `$readmemh` and Xilinx's `.coe` files hold them."""

import io
import re
from array import array
from collections.abc import Iterator

import numpy as np

from polar_model.errors import InputError
from polar_model.formats.binary import seekable
from polar_model.formats.frames import Records
from polar_model.formats.received.arrays import check_size, frame_size, frames_of
from polar_model.formats.received.given import Given
from polar_model.formats.text import lines_of, uncommented

RADIX = {"bin": 2, "hex": 16, "unsigned": 10}

_WORD = {
    "bin": re.compile(r"(?:0b|[0-9]*'s?b)?([01]+)"),
    "hex": re.compile(r"(?:0x|[0-9]*'s?h)?([0-9a-f]+)"),
    "unsigned": re.compile(r"(?:[0-9]*'d)?([0-9]{1,4000})"),
}
_KIND = {"bin": "binary", "hex": "hexadecimal", "unsigned": "unsigned decimal"}
_BITS_A_DIGIT = {"bin": 1, "hex": 4}
_SEPARATORS = str.maketrans(dict.fromkeys(',;"[]{}', " ") | {"_": ""})
_STATEMENT = re.compile(r"[^=]*?(radix)?\s*=\s*(?(1)([0-9]*))")
_ADDRESS = re.compile("@[0-9a-f]{1,16}")


def read(file: io.BufferedReader, name: str, given: Given) -> Records:
    """The longest word gives the size of all, since zeros in front may be left out."""
    assert given.stored and given.width
    width, digit, radix = given.width, _BITS_A_DIGIT.get(given.stored), RADIX[given.stored]
    with seekable(file) as whole:
        longest = count = 0
        for _, word in _words(whole, name, given.stored):
            longest = max(longest, len(word) * digit if digit else int(word).bit_length())
            check_size(count := count + 1, name)
        if digit and 0 < longest < width:
            raise InputError(f"{name} has words of {longest} bits, but --width is {width}")
        each = max(longest // width if digit else -(-longest // width), 1) if given.first else 1
        check_size(count * each, name)
        whole.seek(0)
        fields = array("I")
        for number, word in _words(whole, name, given.stored):
            value = int(word, radix)
            if value >> each * width and not (each == 1 and _is_negative(value, width, longest)):
                several = "; if it holds several, give --first high or low" * (not given.first)
                beyond = f"{word[:20]!r} has more than {each * width} bits"
                raise InputError(f"{name}, line {number}: {beyond}. Check --width{several}")
            if each == 1:
                fields.append(value % (1 << width))
            else:
                bits = f"{value:0{each * width}b}"
                starts = range(0, len(bits), width)[:: 1 if given.first == "high" else -1]
                fields.extend(int(bits[at : at + width], 2) for at in starts)
    values = np.frombuffer(fields, np.uint32) if fields else np.zeros(0, np.uint32)
    return frames_of(_unpadded(values, frame_size(name, given, {}), each), name, given)


def _is_negative(value: int, width: int, bits: int) -> bool:
    """Whether all that lies above the value repeats its sign, up to the word's top digit."""
    top = value >> width - 1
    return not top & top + 1 and value.bit_length() > bits - 4


def _unpadded(values: np.ndarray, size: int | None, each: int) -> np.ndarray:
    """Zeros may fill the last word of each frame, or that of the file."""
    if not size:
        return values
    padded, rest = -(-size // each) * each, len(values) % size
    if not len(values) % padded and not values.reshape(-1, padded)[:, size:].any():
        return values.reshape(-1, padded)[:, :size]
    return values[:-rest] if 0 < rest < each and not values[-rest:].any() else values


def _words(file: io.BufferedReader, name: str, form: str) -> Iterator[tuple[int, str]]:
    """Yield the digits of each word, with its line. Addresses have to leave no gap."""
    address: int | None = None
    for number, line in _lines(file, name, form):
        for word in line.translate(_SEPARATORS).split():
            if match := _WORD[form].fullmatch(word):
                address = (address or 0) + 1
                yield number, match[1]
            elif not _ADDRESS.fullmatch(word):
                raise InputError(
                    f"{name}, line {number}: {word[:20]!r} is not a valid {_KIND[form]} word"
                )
            elif address in (None, int(word[1:], 16)):
                address = int(word[1:], 16)
            else:
                raise InputError(
                    f"{name}, line {number}: {word} is not the next address, @{address:x}"
                )


def _lines(file: io.BufferedReader, name: str, form: str) -> Iterator[tuple[int, str]]:
    """Yield the lines in lower case, without comments and without the keywords of a `.coe` file."""
    in_comment = is_coe = False
    for number, line in lines_of(file, name):
        if not in_comment and line.isalnum():
            yield number, line.lower()
            continue
        if in_comment or "/*" in line.partition("//")[0]:
            line = re.sub(
                r"/\*.*?(\*/|$(?<!\*/))", lambda m: " " if m[1] else "\0", "/*" * in_comment + line
            )
            in_comment, line = line.endswith("\0"), line.removesuffix("\0")
        line = "" if line.lstrip().startswith(";") else uncommented(line, anywhere=True).lower()
        while "=" in line[:200] and (statement := _STATEMENT.match(line)):
            if statement[2] and statement[2] != str(RADIX[form]):
                said = f"its radix is {statement[2]:.9}, but --stored {form} was asked for"
                raise InputError(f"{name}, line {number}: {said}")
            line, is_coe = line[statement.end() :], is_coe or bool(statement[1])
        yield number, line.partition(";")[0] if is_coe else line
