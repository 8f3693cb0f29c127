"""Talks to a built `harness.cpp`, and checks each frame with the comparer."""

import contextlib
import errno
import select
import signal
import struct
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self, cast

from polar_model.decoder import Decoder
from polar_tb.compare import FrameCheck
from polar_tb.outcome import Tally
from polar_tb.transfer import Transfer
from polar_tb.verilator import first_assertion, patience, run_arguments

SOURCE = Path(__file__).with_name("harness.cpp")
CYCLE_LIMIT = 20_000

_REQUEST, _REPLY = struct.Struct("4I"), struct.Struct("7I")


@dataclass(frozen=True)
class Observation:
    """What the RTL did with one frame. Cycles count from the frame's first beat."""

    records: bytes
    record_cycles: Sequence[int]
    result: bytes | None  # None if it never ended.
    result_valid: int
    cycles: int
    end: int
    assertions: int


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
            pipesize=1 << 18,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        self._process.wait()
        with contextlib.suppress(BrokenPipeError):
            self._requests.close()
        self._replies.close()
        self._log.close()

    def run(self, transfer: Transfer) -> Observation:
        """Decode one frame, and check nothing."""
        size = self.model.trace_type.itemsize
        request = _REQUEST.pack(len(transfer.config), len(transfer.llrs), size, CYCLE_LIMIT)
        with contextlib.suppress(BrokenPipeError):
            self._requests.write(request + transfer.config + transfer.llrs)
            self._requests.flush()
        if not select.select([self._replies], [], [], self._patience)[0]:
            raise _Crash(f"no progress for {self._patience} s")
        count, length, finished, last_llr, valid, end, assertions = _REPLY.unpack(
            self._read(_REPLY.size)
        )
        cycles = struct.unpack(f"{count}I", self._read(4 * count))
        records, result = self._read(count * size), self._read(length)
        return Observation(
            records,
            cycles,
            result if finished else None,
            valid,
            valid - last_llr - 1,
            end,
            assertions,
        )

    def check(self, transfer: Transfer, index: int) -> tuple[Observation, Tally]:
        """Decode one frame, and raise `Mismatch` unless all of it equals the model."""
        check = FrameCheck(self.model, transfer, index)
        try:
            seen = self.run(transfer)
        except _Crash as crash:
            self.__exit__()
            self.__enter__()
            check.fail("run", "a simulator that goes on", str(crash), None)
        log = self._take_log() if seen.assertions else ""
        check.records(seen.records, seen.record_cycles)
        if seen.result is None:
            check.overdue(f"nothing within {CYCLE_LIMIT} cycles", seen.end)
        check.result(seen.result, seen.result_valid)
        check.cycles(seen.cycles, seen.result_valid)
        if seen.assertions:
            failure = first_assertion(log)
            check.fail("assertion", "none to fail", failure.got if failure else log, None)
        tally = check.tally()
        tally.add_cycles(seen.cycles)
        return seen, tally

    def _read(self, size: int) -> bytes:
        data = self._replies.read(size)
        if len(data) < size:
            status = self._process.wait()
            if -status in (signal.SIGKILL, signal.SIGTERM, signal.SIGINT):
                raise HarnessKilled(errno.EINTR, "the simulator was killed", self._command[0])
            raise _Crash(f"exit status {status}: {self._take_log().strip()[-300:]}")
        return data

    def _take_log(self) -> str:
        self._log.seek(0)
        text = self._log.read()
        self._log.truncate(0)
        return text
