"""A pool of Dask workers, which also measures what its tasks take."""

import copy
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from dataclasses import dataclass
from typing import Any, Self, TypeVar

from polar_flow.run.dask_pool.connection import LOCAL, Cluster, Connection
from polar_flow.run.dask_pool.worker_check import WorkerCheck
from polar_flow.tools import toolchain
from polar_model.errors import InputError
from polar_tb.dut import Dut

__all__ = ["LOCAL", "Cluster", "DaskPool"]

_Result = TypeVar("_Result")
_ONE_AT_A_TIME = threading.Lock()  # Tasks set the environment, and hold Python's lock anyway.


class DaskPool(Executor):
    """A worker that differs from this process ends the run."""

    def __init__(self, cluster: Cluster = LOCAL, dut: Dut | None = None, cores: int = 0) -> None:
        self.cluster, self._check = cluster, WorkerCheck(dut)
        self._connection = Connection(cluster, cores or toolchain.cores(), self._check)
        self.priority, self.is_branch = 0, False
        self.cpu_seconds = 0.0  # Of all its tasks that have ended,
        self.chain_seconds = 0.0  # and of the longest chain in which each waited for the last.

    @property
    def width(self) -> int:
        """How many tasks can run at once."""
        return self._connection.width

    def simulates(self, dut: Dut) -> None:
        """From now on a worker also needs this top's RTL, and the same simulator."""
        self._check = WorkerCheck(dut)

    def connect(self) -> None:
        """Do it now, so that its messages come before a progress bar."""
        assert self._connection.client

    def submit(self, task: Callable[..., _Result], /, *args: Any, **more: Any) -> Future[_Result]:
        before = self.chain_seconds

        def count(timed: tuple[float, _Result]) -> _Result:
            self.cpu_seconds += timed[0]
            self.chain_seconds = max(self.chain_seconds, before + timed[0])
            return timed[1]

        call = _Call(self._check, task, args, more)
        return self._connection.submit(call, count, self.priority)

    def call(self, task: Callable[..., _Result], /, *args: Any) -> _Result:
        """Run one task, and wait for it."""
        return self.submit(task, *args).result()

    def in_parallel(self, steps: Iterable[Callable[[Self], _Result]]) -> list[_Result]:
        """Run steps that wait for tasks, each in a thread and with a branch of this pool.

        The first error is raised once all have ended.
        """
        branches = [(step, self._branch()) for step in steps]
        with ThreadPoolExecutor(len(branches) or 1) as threads:
            try:
                wait(futures := [threads.submit(step, branch) for step, branch in branches])
            except KeyboardInterrupt:
                self.shutdown()
                raise
        self.cpu_seconds += sum(branch.cpu_seconds for _, branch in branches)
        self.chain_seconds += max((branch.chain_seconds for _, branch in branches), default=0)
        return [future.result() for future in futures]

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Tasks that have not ended are dropped."""
        self._connection.close()

    def __exit__(self, kind: object, error: BaseException | None, *_: object) -> None:
        self.shutdown()
        if type(error).__name__ == "KilledWorker":
            raise InputError(
                "the workers keep being killed, perhaps for lack of memory; "
                "finished results are kept"
            )
        if "CancelledError" in type(error).__name__:
            raise InputError("lost the connection to the scheduler; finished results are kept")

    def _branch(self) -> Self:
        """It has the same workers, and counts its own seconds."""
        branch = copy.copy(self)
        branch.is_branch, branch.cpu_seconds, branch.chain_seconds = True, 0, 0
        return branch


@dataclass(frozen=True)
class _Call:
    """A task as one object, whose arguments Dask leaves alone. A late worker is checked here."""

    worker_check: WorkerCheck
    task: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]

    def __call__(self) -> tuple[float, Any]:
        """Return its CPU seconds, with those of the programs that it ran, and its result."""
        with _ONE_AT_A_TIME:
            before = toolchain.cpu_seconds()
            self.worker_check.check()
            result = self.task(*self.arguments, **self.keywords)
            return toolchain.cpu_seconds() - before, result
