"""Copies of this process, one on each local core. They are ready at once, where Dask takes seconds.

They suit short tasks that start no program, in a process that has no threads yet.
"""

import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

from polar_flow.tools import toolchain
from polar_model.errors import InputError


class ForkedPool(ProcessPoolExecutor):
    def __init__(self, cores: int = 0) -> None:
        self.width = cores or toolchain.cores()
        super().__init__(self.width, multiprocessing.get_context("fork"), _follow_the_parent)
        self.submit(int)  # The first task makes the copies.

    def __exit__(self, kind: object, error: BaseException | None, *_: object) -> None:
        self.shutdown(cancel_futures=True)
        if isinstance(error, BrokenProcessPool):
            raise InputError(
                "a worker was killed, perhaps for lack of memory; finished results are kept"
            )


def _follow_the_parent() -> None:
    """Leave interrupts to it, and end when it has ended."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    threading.Thread(target=watch, daemon=True).start()
