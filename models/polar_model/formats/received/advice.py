"""Names the flag that a file seems to need. Each text is ready to end a message."""

import re
from typing import Any

import numpy as np
from numpy.typing import NDArray

RAW = "; for raw binary, give --stored int8, int16, float32 or float64"
QPSK = "; for complex symbols, give --values qpsk"
_SEVERAL = " --width W, and --first high or low if a word holds several"


def for_word(word: str) -> str:
    """`word` is no decimal number."""
    if not word.isprintable() or "\ufffd" in word:
        return RAW
    if re.fullmatch(r"[-+]?inf(inity)?", word, re.IGNORECASE):
        return "; for the LLRs after rate recovery, give --values recovered"
    if re.fullmatch(r"[01_]{8,}|[0-9]*'[sS]?[bB][01_]+", word):
        return f"; for binary words, give --stored bin{_SEVERAL}"
    if re.fullmatch(r"(@|0x|[0-9]*'?s?h)?[0-9a-f_]+", word, re.IGNORECASE):
        return f"; for a $readmemh or $readmemb file, give --stored hex or bin with{_SEVERAL}"
    is_complex = re.search(r"^[-+]$|[0-9.][ij]\b|\b[ij]\*|^\([-+0-9][^)]*$", word, re.IGNORECASE)
    return QPSK * bool(is_complex)


def for_unsigned(values: NDArray[Any]) -> str:
    """Return nothing if `values` look like LLRs, of which some are negative."""
    some = np.asarray(values.flat[:4096])
    if some.dtype.kind == "c" or not np.isfinite(some := some.astype(float)).all():
        return ""
    if values.min() < 0:
        return ""
    if (some != np.rint(some)).any():
        return "; LLRs have a sign, and these may be probabilities or magnitudes"
    if (most := some.max()) <= 1:
        return "; if they are coded bits, give --values bits"
    if not "".join(f"{value:.14e}"[:16] for value in some).strip("01."):
        digits = len(f"{most:.0f}")
        width = f" --width {digits}" if digits <= 16 else _SEVERAL
        return (
            f"; if they are binary words, give --stored bin{width}, or for coded bits --values bits"
        )
    width = (
        f"--width {int(most).bit_length()}" if most < 1 << 32 else "--width W --first high or low"
    )
    return f"; if they are two's complement, give --stored unsigned {width}"
