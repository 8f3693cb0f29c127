"""What one line of the checklist comes to."""

from collections.abc import Sequence

Verdict = tuple[bool | None, str]  # None: there is no result to judge.

NOTHING: Verdict = None, "no current result"


def first(problems: Sequence[str]) -> str:
    """Return the first problem and the number of the others, to follow a figure."""
    if not problems:
        return ""
    return f"; {problems[0]}" + f", and {len(problems) - 1} more" * (len(problems) > 1)
