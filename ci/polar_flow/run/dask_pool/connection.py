"""Dask on the local cores, on a running cluster, or on a batch system."""

import logging
import signal
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future, InvalidStateError
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from polar_flow.run.dask_pool.worker_check import WorkerCheck
from polar_flow.util import say
from polar_model.errors import InputError

CONNECT_SECONDS = 10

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
    # With Dask's own setting, each large array would be fetched from the system page by page.
    "distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": 1 << 26,
    "distributed.nanny.pre-spawn-environ.MALLOC_MMAP_THRESHOLD_": 1 << 24,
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


class Connection:
    """It connects when it is first needed. Several threads may use it."""

    def __init__(self, cluster: Cluster, cores: int, worker_check: WorkerCheck) -> None:
        self.cluster, self._cores, self._check = cluster, cores, worker_check
        self._stack, self._lock, self._closed = ExitStack(), threading.RLock(), False
        self._waiting = set[Future[Any]]()
        self._failure: BaseException | None = None

    @property
    def width(self) -> int:
        """How many tasks can run at once."""
        return self._cores if self.cluster == LOCAL else max(len(self.client.nthreads()), 1)

    @property
    def client(self) -> Any:
        with self._lock:
            if self._failure:  # It is not tried again, which might submit more jobs.
                raise self._failure
            try:
                if self._closed or self._client.status != "running":
                    raise CancelledError
            except BaseException as error:
                self._failure = error
                raise
            return self._client

    def submit(self, call: Callable[[], Any], keep: Callable[[Any], Any], rank: int) -> Future[Any]:
        """The result is what `keep` makes of the call's. Tasks of a higher `rank` start first."""
        import dask

        def ended(task: Future[Any]) -> None:
            with suppress(InvalidStateError):  # It has been cancelled.
                if error := CancelledError() if task.cancelled() else task.exception():
                    future.set_exception(error)
                else:
                    future.set_result(keep(task.result()))

        with self._lock, dask.annotate(priority=rank):
            task, future = self.client.get_executor(pure=False).submit(call), Future[Any]()
            self._waiting.add(future)
        future.add_done_callback(self._waiting.discard)
        future.add_done_callback(lambda _: task.cancel())
        task.add_done_callback(ended)
        return future

    def close(self) -> None:
        """Tasks that have not ended are dropped, and whoever waits for one is told so."""
        self._closed = True
        with self._lock:
            for future in self._waiting.copy():
                with suppress(InvalidStateError):
                    future.set_exception(CancelledError())
            self._stack.close()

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
        while not client.nthreads():
            if self._closed:
                raise CancelledError
            time.sleep(0.1)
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
