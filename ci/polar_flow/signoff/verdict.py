"""What one line of the checklist comes to."""

from collections.abc import Sequence
from typing import Literal

# None: there is no result to judge. "n/a": the line asks what this depth of checking cannot see.
Verdict = tuple[bool | Literal["n/a"] | None, str]

NOTHING: Verdict = None, "no current result"
NO_MODEL: Verdict = "n/a", "CHECK=behaviour uses no model and no assertion"


def first(problems: Sequence[str]) -> str:
    """Return the first problem and the number of the others, to follow a figure."""
    if not problems:
        return ""
    return f"; {problems[0]}" + f", and {len(problems) - 1} more" * (len(problems) > 1)
