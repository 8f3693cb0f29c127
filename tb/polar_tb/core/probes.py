"""A probe is an internal signal that a test asks to read. It is named by its path."""

import re
from collections.abc import Sequence

from polar_model.errors import InputError

_PATH = re.compile(r"([A-Za-z_]\w*(\[\d+\])*\.)*[A-Za-z_]\w*", re.ASCII)


def checked(paths: Sequence[str], test: str) -> tuple[str, ...]:
    for path in (paths := (paths,) if isinstance(paths, str) else (*paths,)):
        if not _PATH.fullmatch(str(path)):
            wanted = "the path of a whole signal, such as u_core.g_lane[0].state_q"
            raise InputError(f"the probe {path!r} of {test} is not {wanted}")
    return paths


def flat_name(path: str) -> str:
    """Return a signal's name in the design that Yosys has flattened for Icarus."""
    return re.sub(r"\W", "$", path)
