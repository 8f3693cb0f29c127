"""The rows of a text file, without comments and brackets, each with the variable that it is of."""

import re
from collections.abc import Iterable, Iterator

from polar_model.errors import InputError
from polar_model.formats.text import uncommented

POINT = "\ue000"  # Stands for a decimal comma.

_PLAIN = re.compile(r"[-+0-9.,;eE \t]*")
_QUOTED_COMMA = re.compile(r'"([-+]?[0-9]+),([0-9]+([eE][-+]?[0-9]+)?)"')
_ROW_END = re.compile(r";|[\]}][\s,]*+[\[{]")  # Within brackets.
_NOISE = re.compile(r"""["'\[\]{}]|(?<=\])\.(?=')|^Unnamed: 0|\.\.\.\s*+$""")
_CALL = re.compile(
    r"\b(?:np\.)?(?:array|int8|int16|single|double)\((?=\[)|(?<=\])(?:, dtype=\w+)?\)"
)
# `name =`, `llr(1, :) =` or `const int8_t llr[216] =`.
_ASSIGNMENT = re.compile(
    r"(?<![\w.])(?:[A-Za-z_]\w{0,15} ){0,4}([A-Za-z_][\w.]{0,63})"
    r"(?:\[\w{0,20}\]|\([\w:,+ ]{0,20}\)){0,2}\s{0,80}="
)
_OCTAVE_NAME = re.compile(r"# name: (\w+)", re.IGNORECASE)
_COE_VALUES = "memory_initialization_vector", "coefdata"
_NOT_DECIMAL = {"2": "bin", "16": "hex"}
_ENDS = ", ;\t"


def rows_of(lines: Iterable[tuple[int, str]], name: str) -> Iterator[tuple[str, int, str]]:
    """Yield each row's variable, line and text. Outside of all assignments the variable is empty.

    An assignment ends with its brackets, or with its line. If its line has no value, as in MATLAB's
    display and in Octave's and `.coe` files, it goes on until the next.
    """
    variable, depth = "", 0
    for number, line in lines:
        if _PLAIN.fullmatch(line) and "..." not in line and not (depth and ";" in line):
            if row := line.rstrip(_ENDS):
                yield variable, number, row
        elif octave := _OCTAVE_NAME.match(line):
            variable = octave[1]
        elif not line.lower().startswith(("sep=", '"sep=', "; ")):
            line = _CALL.sub("", uncommented(line)).replace("\u2212", "-")
            parts = _ASSIGNMENT.split(line) if "=" in line else [line]
            for assigned, text in zip(["", *parts[1::2]], parts[::2], strict=True):
                _check_radix(assigned, text, f"{name}, line {number}")
                variable, depth = (assigned, 0) if assigned else (variable, depth)
                opened, closed = (sum(map(text.count, marks)) for marks in ("[{", "]}"))
                for row in _ROW_END.split(text) if depth or opened else [text]:
                    row = _NOISE.sub("", _QUOTED_COMMA.sub(rf"\1{POINT}\2", row)).rstrip(_ENDS)
                    if row:
                        yield variable, number, row.strip() if assigned or opened else row
                depth = max(depth + opened - closed, 0)
                is_whole = assigned and text.strip(_ENDS) and assigned.lower() not in _COE_VALUES
                if not depth and (closed or is_whole):
                    variable = ""


def _check_radix(variable: str, value: str, place: str) -> None:
    if variable.lower().endswith("radix") and (
        form := _NOT_DECIMAL.get(value.split(";")[0].strip())
    ):
        raise InputError(f"{place}: this radix needs --stored {form} and --width")
