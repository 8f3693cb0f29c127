"""Talks to a built `harness.cpp`."""

import contextlib
import errno
import fcntl
import io
import select
import signal
import struct
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from itertools import chain, repeat
from pathlib import Path
from typing import IO, ParamSpec, TypeVar, cast

from polar_model.errors import InputError
from polar_tb.core.frame import Frame
from polar_tb.core.packet import Packet
from polar_tb.core.steps import Glitches, Pauses
from polar_tb.core.verilator import (
    first_assertion,
    machine_fault,
    run_arguments,
    timed_out,
    timeout_seconds,
    why_it_ended,
)

_BATCH, _SIZES = struct.Struct("5I"), struct.Struct("8I")
_SUMMARY, _SEEN, _RESULT = struct.Struct("Q3I4x"), struct.Struct("11I"), struct.Struct("7I")
_RESTARTS = 5

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


@dataclass(frozen=True)
class Observation:
    """What the RTL did with one batch. Cycles count from its reset."""

    configs: list[Packet]  # By frame. One that has not ended has `last` = 0.
    llrs: list[Packet]
    records: list[bytes]
    record_cycles: list[list[int]]
    results: list[Packet]  # In order of time.
    end: int
    assertion: tuple[int, str] | None  # The cycle and the name of the first that failed.


class HarnessKilled(OSError):
    """Something outside ended the simulator. That says nothing about the design."""


def restarts(task: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Decorate a task so that it begins again if its simulator is killed."""

    @wraps(task)
    def restarting(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        for _ in range(_RESTARTS):
            with contextlib.suppress(HarnessKilled):
                return task(*arguments, **keywords)
        raise InputError(
            "the simulator keeps being killed, perhaps for lack of memory; "
            "finished results are kept"
        )

    return restarting


class Crash(Exception):
    """The design ended the simulator."""


class Process:
    """One simulator."""

    def __init__(self, program: Path, record_bytes: int, power_up_seed: int | None) -> None:
        self._program, self._record_bytes, self._timeout = program, record_bytes, timeout_seconds()
        self._log = tempfile.TemporaryFile("a+", errors="replace")  # noqa: SIM115
        self._process = subprocess.Popen(
            [program, *run_arguments(power_up_seed)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(io.BufferedReader, self._process.stdout)
        with contextlib.suppress(OSError):  # A larger pipe only saves time.
            fcntl.fcntl(self._replies, fcntl.F_SETPIPE_SZ, 1 << 20)

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in self._requests, self._replies, self._log:
            with contextlib.suppress(BrokenPipeError):
                stream.close()

    def run(
        self,
        batch: Sequence[Frame],
        timeout: int,
        reset_cycles: int,
        pauses: Sequence[Pauses] = (),
        glitches: Glitches = Glitches.NONE,
    ) -> Observation:
        """With no `reset_cycles`, the decoder and its cycles go on from the last batch."""
        with contextlib.suppress(BrokenPipeError):
            self._requests.write(
                _BATCH.pack(len(batch), self._record_bytes, timeout, reset_cycles, glitches)
            )
            for one, paused in zip(batch, chain(pauses, repeat(Pauses())), strict=False):
                self._requests.write(_SIZES.pack(len(one.config), len(one.llrs), *chain(*paused)))
                self._requests.write(one.config + one.llrs)
            self._requests.flush()
        work = 1 + len(batch) // 64 + sum(cycles for one in pauses for _, cycles in one) // 20_000
        if not select.select([self._replies], [], [], self._timeout * work)[0]:
            raise InputError(timed_out())

        began, end, failed_at, results = _SUMMARY.unpack(self._read(_SUMMARY.size))
        failure = first_assertion(self._read_log(), since=began) if failed_at else None
        assertion = (failed_at, str(failure.got) if failure else "one") if failed_at else None
        seen = Observation([], [], [], [], [], end, assertion)
        for one in batch:
            *times, count = _SEEN.unpack(self._read(_SEEN.size))
            seen.configs.append(Packet(one.config, *times[:5]))
            seen.llrs.append(Packet(one.llrs, *times[5:]))
            seen.record_cycles.append(memoryview(self._read(4 * count)).cast("I").tolist())
            seen.records.append(self._read(count * self._record_bytes))
        for _ in range(results):
            offered, first, last, gaps, stalls, size, withdrawn = _RESULT.unpack(
                self._read(_RESULT.size)
            )
            seen.results.append(
                Packet(self._read(size), offered, first, last, gaps, stalls, withdrawn or None)
            )
        return seen

    def _read(self, size: int) -> bytes:
        if len(data := self._replies.read(size)) == size:
            return data
        status = self._process.wait()
        if -status in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT):
            raise HarnessKilled(errno.EINTR, "the simulator was killed", str(self._program))
        if cause := machine_fault(status, log := self._read_log()):
            raise InputError(f"the simulator gave no verdict: {cause}")
        raise Crash(why_it_ended(status, log))

    def _read_log(self) -> str:
        self._log.seek(0)
        return self._log.read()
