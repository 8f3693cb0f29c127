"""Messages for the person who waits. They go to standard error, so output can be piped."""

import sys


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
