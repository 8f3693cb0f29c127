"""Messages for the person who waits. They go to standard error, so output can be piped."""

import sys
import threading
from typing import Any


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def progress(total: int, unit: str, done: int = 0) -> Any:
    """Return a bar that shows the time left. In a log it prints after each whole minute.

    Steps that run beside others, in threads, show none.
    """
    from tqdm import tqdm

    every = 0.5 if sys.stderr.isatty() else 60
    pace: dict[str, Any] = {"mininterval": every, "maxinterval": 60, "smoothing": 0.05}
    pace["disable"] = threading.current_thread() is not threading.main_thread()
    return tqdm(total=total, initial=done, unit=unit, delay=every, **pace)
