"""Dask on the local cores, on a running cluster, or on a batch system."""

import logging
import signal
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from polar_flow.run.dask_pool.worker_check import WorkerCheck
from polar_flow.tools import toolchain
from polar_flow.util import say
from polar_model.errors import InputError
from polar_tb.dut import Dut

CONNECT_SECONDS = 10

_Result = TypeVar("_Result")
_ONE_AT_A_TIME = threading.Lock()  # Tasks set the environment, and hold Python's lock anyway.
_SETTINGS = {
    "distributed.worker.profile.enabled": False,
    # Dask's watching of itself would take a tenth of two cores.
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "5s",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.scheduler.active-memory-manager.start": False,
    "distributed.worker.memory.monitor-interval": "5s",
    "distributed.scheduler.allowed-failures": 10,
    "distributed.worker.multiprocessing-method": "spawn",
}


@dataclass(frozen=True)
class Cluster:
    """The address of a running scheduler, or a cluster file. With neither, the local cores."""

    scheduler: str | None = None
    cluster: str | None = None

    def __post_init__(self) -> None:
        if self.scheduler and self.cluster:
            raise InputError("give SCHEDULER to join a cluster or CLUSTER to start one, not both")


LOCAL = Cluster()


class DaskPool(Executor):
    """It connects when it is first needed. A worker that differs from this process ends the run."""

    def __init__(self, cluster: Cluster = LOCAL, dut: Dut | None = None, cores: int = 0) -> None:
        self._cores = cores or toolchain.cores()  # Of a local pool.
        self.cluster, self._check, self._stack = cluster, WorkerCheck(dut), ExitStack()

    @property
    def width(self) -> int:
        """How many tasks can run at once."""
        return self._cores if self.cluster == LOCAL else max(len(self._client.nthreads()), 1)

    def connect(self) -> None:
        """Do it now, so that its messages come before a progress bar."""
        assert self._client

    def submit(self, task: Callable[..., _Result], /, *args: Any, **more: Any) -> Future[_Result]:
        call = _Call(self._check, task, args, more)
        future: Future[_Result] = self._executor.submit(call)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Tasks that have not ended are dropped."""
        self._stack.close()

    def __exit__(self, kind: object, error: BaseException | None, *_: object) -> None:
        self.shutdown()
        if type(error).__name__ == "KilledWorker":
            raise InputError(
                "the workers keep being killed, perhaps for lack of memory; "
                "finished results are kept"
            )
        if "CancelledError" in type(error).__name__:
            raise InputError("lost the connection to the scheduler; finished results are kept")

    @cached_property
    def _executor(self) -> Any:
        return self._client.get_executor(pure=False)

    @cached_property
    def _client(self) -> Any:
        import dask
        from distributed import Client

        self._stack.enter_context(dask.config.set(_SETTINGS))
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        address = self.cluster.scheduler or self._stack.enter_context(self._start())
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
        self._stack.callback(client.close)
        ended = threading.Event()
        self._stack.callback(ended.set)
        threading.Thread(target=_tell_of_no_worker, args=(client, ended), daemon=True).start()
        client.wait_for_workers(1)
        if self.cluster == LOCAL:
            client.run(_leave_interrupts_to_the_parent)
            self._stack.callback(client.run, _end_children, on_error="ignore")
        else:
            _admit(client, self._check)
        return client

    def _start(self) -> Any:
        from distributed import LocalCluster

        from polar_flow.run.dask_pool import batch_cluster

        if self.cluster.cluster:
            return batch_cluster.start(self.cluster.cluster)
        return LocalCluster(
            n_workers=self._cores,
            threads_per_worker=1,
            memory_limit=0,
            host=batch_cluster.LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs=batch_cluster.scheduler_options(batch_cluster.LOOPBACK),
            silence_logs=logging.CRITICAL,
        )


@dataclass(frozen=True)
class _Call:
    """A task as one object, whose arguments Dask leaves alone. A late worker is checked here."""

    worker_check: WorkerCheck
    task: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]

    def __call__(self) -> Any:
        with _ONE_AT_A_TIME:
            self.worker_check.check()
            return self.task(*self.arguments, **self.keywords)


def _tell_of_no_worker(client: Any, ended: threading.Event) -> None:
    """There is no limit on the wait, since jobs may be in a queue."""
    pause = CONNECT_SECONDS
    with suppress(Exception):  # The run itself reports a scheduler that has gone.
        while not ended.wait(pause):
            if not client.nthreads():
                say(
                    "waiting for a worker: the jobs may be queued, may have ended, or may be on "
                    "nodes that need `interface` to reach this one"
                )
                pause *= 2


def _admit(client: Any, worker_check: WorkerCheck) -> None:
    for worker, problem in client.run(worker_check.check, on_error="return").items():
        if isinstance(problem, InputError):
            raise InputError(f"{worker}: {problem}")
        if problem:
            raise InputError(f"{worker} is refused: it cannot run this polar-dv: {problem!r}")


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)


def _end_children() -> None:
    """A local worker's simulators end with the run."""
    import psutil

    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            child.kill()
