"""Copies of this process, one on each local core. They are ready at once, where Dask takes seconds.

They suit short tasks that start no program, in a process that has no threads yet.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from typing import Any, TypeVar

from polar_flow.tools import toolchain
from polar_model.errors import InputError
from polar_tb.dut.registry import blame_user

_Result = TypeVar("_Result")


class ForkedPool(ProcessPoolExecutor):
    def __init__(self, cores: int = 0) -> None:
        self.width = cores or toolchain.cores()
        super().__init__(self.width, multiprocessing.get_context("fork"), _follow_the_parent)
        others = {*multiprocessing.active_children()}
        self.submit(int)  # The first task makes the copies.
        self._workers = {*multiprocessing.active_children()} - others

    def submit(self, task: Callable[..., _Result], /, *args: Any, **more: Any) -> Future[_Result]:
        return super().submit(_blaming, partial(task, *args, **more))

    def __exit__(self, kind: object, error: BaseException | None, *_: object) -> None:
        """Tasks that have not ended are dropped."""
        for worker in self._workers:
            worker.kill()
        self.shutdown()
        if isinstance(error, BrokenProcessPool):
            raise InputError(
                "a worker was killed, perhaps for lack of memory; finished results are kept"
            )


def _blaming(task: Callable[[], _Result]) -> _Result:
    """Only this process has the traceback that shows a line of the user's model."""
    try:
        return task()
    except Exception as error:
        if place := blame_user(error):
            raise InputError(place) from None
        raise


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
