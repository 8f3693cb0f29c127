"""A Verilated cocotb simulator that loads Python once, and forks before time starts for each test.

Loading takes longer than most tests do. Each child constructs the design again with its own
arguments (`cocotb_main.cpp`), so it powers up exactly as a new process would.
"""

import atexit
import ctypes
import gc
import importlib
import os
import signal
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe
from pathlib import Path

_ENTRY = "PYGPI_USERS"  # cocotb's variable: what Python runs first.


class ForkServer:
    """It runs one test at a time, and has the `pid`, `wait` and `kill` of its process."""

    def __init__(self, command: Sequence[str], environment: Mapping[str, str], log: Path) -> None:
        self.program, (self._pipe, theirs) = command[0], Pipe()
        with theirs, log.open("a") as output:
            self._server = subprocess.Popen(
                command,
                cwd=log.parent,
                env={**environment, _ENTRY: f"{__name__}:serve"},
                stdin=theirs.fileno(),
                stdout=output,
                stderr=output,
            )
        self.pid = 0  # That of the server until it has forked, and 0 between tests.
        atexit.register(self.close)

    @property
    def is_idle(self) -> bool:
        return not self.pid and self._server.poll() is None

    def start(self, command: Sequence[str], environment: Mapping[str, str], log: Path) -> None:
        """The test runs in the folder of `log`."""
        self.pid = self._server.pid
        with suppress(OSError):  # `wait` reports a server that has ended.
            self._pipe.send((command[1:], environment, log.absolute()))

    def wait(self, seconds: float | None = None) -> int:
        try:
            while self._pipe.poll(seconds):
                self.pid, status = self._pipe.recv()
                if not self.pid:
                    return int(status)
        except (OSError, EOFError):
            if self.pid != self._server.pid:  # Its child has outlived it.
                self.kill()
            status, self.pid = self._server.wait(), 0
            return int(status)
        raise subprocess.TimeoutExpired(self.program, seconds or 0)

    def kill(self) -> None:
        if self.pid:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)

    def close(self) -> None:
        atexit.unregister(self.close)
        self.kill()
        self._server.kill()
        self._server.wait()
        self._pipe.close()


def serve() -> None:
    """In the simulator. It returns only in a child, where cocotb then runs the test."""
    program, pipe = ctypes.CDLL(None), Connection(os.dup(0))
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    _load()
    program.polar_end_threads()
    while True:
        try:
            arguments, environment, log = pipe.recv()
        except EOFError:
            os._exit(0)
        if not (child := os.fork()):
            break
        pipe.send((child, None))
        pipe.send((0, os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])))

    pipe.close()
    os.chdir(log.parent)
    output = os.open(log, os.O_WRONLY | os.O_APPEND)
    os.dup2(output, 1), os.dup2(output, 2)
    os.environ.clear()
    os.environ.update(environment)
    words = [word.encode() for word in arguments]
    program.polar_power_up(len(words), (ctypes.c_char_p * len(words))(*words))
    importlib.import_module("pygpi.entry").load_entry()


def _load() -> None:
    """Load what every test needs. The settings that cocotb reads on import are the same for all."""
    gc.disable()
    for name in "cocotb.regression", "polar_tb.uvm.base_test":
        importlib.import_module(name)
    importlib.import_module("polar_model.decoding.kernels").at(0)  # Numba sets itself up.
    gc.freeze()
    gc.enable()
