"""A frozen set in a text file: leaf numbers from 0, apart by white space, commas or semicolons."""

import re

from polar_model.errors import InputError
from polar_model.text import read_lines


def read_frozen(path: str, n: int) -> list[int]:
    """Brackets are ignored, and so is the rest of a line from `#` on."""
    frozen: list[int] = []
    for number, line in read_lines(path):
        for word in re.findall(r"[^\s,;\[\]]+", line.partition("#")[0]):
            if not re.fullmatch(r"[0-9]{1,9}(\.0*)?", word) or (leaf := int(float(word))) >= n:
                raise InputError(
                    f"{path}, line {number}: {word[:20]!r} is no leaf from 0 to {n - 1}"
                )
            if leaf in frozen:
                raise InputError(
                    f"{path}, line {number}: leaf {leaf} comes twice; list leaves, not a mask"
                )
            frozen.append(leaf)
    if not frozen:
        raise InputError(f"{path} names no leaf; for a code with none frozen, give K")
    return frozen
