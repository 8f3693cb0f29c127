"""The one executor: Dask on the local cores, on a running cluster, or on a batch system."""

import logging
import signal
import threading
from argparse import Namespace
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from polar_flow import farm, toolchain
from polar_flow.console import say
from polar_flow.identity import Identity
from polar_model.errors import InputError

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
class Where:
    """With neither, the local cores."""

    scheduler: str | None = None
    cluster: str | None = None

    @classmethod
    def of(cls, args: Namespace) -> "Where":
        if args.scheduler and args.cluster:
            raise InputError("give SCHEDULER to join a cluster or CLUSTER to start one, not both")
        return cls(args.scheduler, args.cluster)


LOCAL = Where()


class Pool(Executor):
    """It connects when it is first needed. A worker that differs from `identity` ends the run."""

    def __init__(
        self, where: Where = LOCAL, identity: Identity | None = None, cores: int = 0
    ) -> None:
        self._cores = cores or toolchain.cores()  # Of a local pool.
        self._where, self._identity, self._stack = where, identity or Identity.of(), ExitStack()

    @property
    def width(self) -> int:
        """How many tasks can run at once."""
        return self._cores if self._where == LOCAL else max(len(self._client.nthreads()), 1)

    def connect(self) -> None:
        """Do it now, so that its messages come before a progress bar."""
        assert self._client

    def submit(self, task: Callable[..., _Result], /, *args: Any, **more: Any) -> Future[_Result]:
        call = _Call(self._identity, task, args, more)
        future: Future[_Result] = self._executor.submit(call)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Tasks that have not ended are dropped."""
        self._stack.close()

    def __exit__(self, kind: object, error: BaseException | None, *_: object) -> None:
        self.shutdown()
        if type(error).__name__ == "KilledWorker":
            raise InputError("the workers keep being killed, perhaps for memory; results are kept")
        if "CancelledError" in type(error).__name__:
            raise InputError("the scheduler has gone; what had ended is kept")

    @cached_property
    def _executor(self) -> Any:
        return self._client.get_executor(pure=False)

    @cached_property
    def _client(self) -> Any:
        import dask
        from distributed import Client

        self._stack.enter_context(dask.config.set(_SETTINGS))
        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        address = self._where.scheduler or self._stack.enter_context(self._start())
        try:
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach the scheduler at {address}: {error}") from None
        self._stack.callback(client.close)
        ended = threading.Event()
        self._stack.callback(ended.set)
        threading.Thread(target=_tell_of_no_worker, args=(client, ended), daemon=True).start()
        client.wait_for_workers(1)
        if self._where == LOCAL:
            client.run(_leave_interrupts_to_the_parent)
            self._stack.callback(client.run, _end_children, on_error="ignore")
        else:
            _admit(client, self._identity)
        return client

    def _start(self) -> Any:
        from distributed import LocalCluster

        if self._where.cluster:
            return farm.start(self._where.cluster)
        return LocalCluster(
            n_workers=self._cores,
            threads_per_worker=1,
            memory_limit=0,
            host=farm.LOOPBACK,
            dashboard_address=None,
            scheduler_kwargs=farm.scheduler_options(farm.LOOPBACK),
            silence_logs=logging.CRITICAL,
        )


@dataclass(frozen=True)
class _Call:
    """A task as one object, whose arguments Dask leaves alone. A late worker is checked here."""

    identity: Identity
    task: Callable[..., Any]
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]

    def __call__(self) -> Any:
        with _ONE_AT_A_TIME:
            self.identity.check()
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


def _admit(client: Any, identity: Identity) -> None:
    for worker, problem in client.run(identity.check, on_error="return").items():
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
