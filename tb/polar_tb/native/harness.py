"""Talks to a built `harness.cpp`, and checks each frame with the comparer."""

import contextlib
import errno
import fcntl
import select
import signal
import struct
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self, cast

from polar_model.decoder import Decoder
from polar_tb.compare import FrameCheck
from polar_tb.outcome import Failure, Mismatch, Tally
from polar_tb.transfer import Transfer
from polar_tb.verilator import first_assertion, patience, run_arguments

SOURCE = Path(__file__).with_name("harness.cpp")
CYCLE_LIMIT = 20_000

_REQUEST, _REPLY = struct.Struct("4I"), struct.Struct("Q7I4x")


@dataclass(frozen=True)
class Observation:
    """What the RTL did with one frame. Cycles count from the frame's first beat."""

    records: bytes
    record_cycles: Sequence[int]
    result: bytes | None  # None if it never ended.
    result_valid: int
    cycles: int
    end: int
    began: int  # The first cycle, counted from the start of the process.
    assertions: int


@dataclass(frozen=True)
class Checked:
    """A frame that equals the model."""

    result: bytes
    cycles: int
    tally: Tally


class HarnessKilled(OSError):
    """Something outside ended the simulator. That says nothing about the design."""


class _Crash(Exception):
    """The design hung or ended the simulator."""


class Harness:
    """One simulator process, started again after a crash. Use it as a context manager."""

    def __init__(self, program: Path, model: Decoder, power_up_seed: int = 1) -> None:
        self.model, self._command = model, [str(program), *run_arguments(power_up_seed)]
        self._patience = patience()

    def __enter__(self) -> Self:
        self._log = tempfile.TemporaryFile("a+", errors="replace")
        self._process = subprocess.Popen(
            self._command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            bufsize=0,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        with contextlib.suppress(OSError):  # A larger pipe only saves time.
            fcntl.fcntl(self._replies, fcntl.F_SETPIPE_SZ, 1 << 20)
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        self._process.wait()
        for stream in self._requests, self._replies, self._log:
            stream.close()

    def run(self, transfers: Sequence[Transfer]) -> Iterator[Observation]:
        """Decode the frames, and check nothing."""
        for batch in _batches(transfers):
            self._send(batch)
            for _ in batch:
                yield self._receive()

    def check(self, transfers: Sequence[Transfer]) -> Iterator[Checked | Failure]:
        """Decode the frames, and give for each what passed or its first difference.

        The model and the simulator each take a whole batch in turn, which keeps both in the cache.
        """
        done = 0
        for batch in _batches(transfers):
            self._send(batch)
            checks = [FrameCheck(self.model, one, done + n) for n, one in enumerate(batch)]
            done += len(batch)
            for place, check in enumerate(checks):
                try:
                    yield self._compare(check, batch[place + 1 :])
                except Mismatch as mismatch:
                    yield mismatch.failure

    def _compare(self, check: FrameCheck, queued: Sequence[Transfer]) -> Checked:
        try:
            seen = self._receive()
        except _Crash as crash:
            self.__exit__()
            self.__enter__()
            self._send(queued)
            check.fail("run", "a simulator that goes on", str(crash), None)
        check.records(seen.records, seen.record_cycles)
        if seen.result is None:
            check.overdue(f"nothing within {CYCLE_LIMIT} cycles", seen.end)
        check.result(seen.result, seen.result_valid)
        check.cycles(seen.cycles, seen.result_valid)
        if seen.assertions:
            failure = first_assertion(self._read_log(), since=seen.began)
            check.fail("assertion", "none to fail", failure.got if failure else "one", None)
        tally = check.tally()
        tally.add_cycles(seen.cycles)
        return Checked(seen.result, seen.cycles, tally)

    def _send(self, transfers: Sequence[Transfer]) -> None:
        size = self.model.trace_type.itemsize
        with contextlib.suppress(BrokenPipeError):
            for one in transfers:
                head = _REQUEST.pack(len(one.config), len(one.llrs), size, CYCLE_LIMIT)
                self._requests.write(head + one.config + one.llrs)

    def _receive(self) -> Observation:
        began, count, length, finished, last_llr, valid, end, assertions = _REPLY.unpack(
            self._read(_REPLY.size)
        )
        size = count * self.model.trace_type.itemsize
        body = self._read(4 * count + size + length)
        stamps = struct.unpack_from(f"{count}I", body)
        records, packet = body[4 * count : 4 * count + size], body[4 * count + size :]
        result, cycles = packet if finished else None, valid - last_llr - 1
        return Observation(records, stamps, result, valid, cycles, end, began, assertions)

    def _read(self, size: int) -> bytes:
        data = b""
        while len(data) < size:
            if not select.select([self._replies], [], [], self._patience)[0]:
                raise _Crash(f"no progress for {self._patience} s")
            if not (more := self._replies.read(size - len(data))):
                status = self._process.wait()
                if -status in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT):
                    raise HarnessKilled(errno.EINTR, "the simulator was killed", self._command[0])
                raise _Crash(f"exit status {status}: {self._read_log().strip()[-300:]}")
            data += more
        return data

    def _read_log(self) -> str:
        self._log.seek(0)
        return self._log.read()


def _batches(transfers: Sequence[Transfer]) -> Iterator[Sequence[Transfer]]:
    """A batch's requests have to fit in a pipe of 64 kB, or both sides would wait to write."""
    return (transfers[start : start + 16] for start in range(0, len(transfers), 16))
