"""Talks to a built `harness.cpp`, and checks each frame with the comparer."""

import contextlib
import struct
import subprocess
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Self, cast

from polar_model.decoder import Decoder
from polar_tb.assertions import KEEP_GOING, first_assertion
from polar_tb.compare import FrameCheck
from polar_tb.outcome import Tally
from polar_tb.transfer import Transfer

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


class HarnessDied(Exception):
    """The process ended in mid-frame. `status` is its exit status, or minus the signal."""

    def __init__(self, status: int, log: str) -> None:
        super().__init__(f"the simulator ended with status {status}: {log.strip()[-300:]}")
        self.status = status


class Harness:
    """One simulator process. Use it as a context manager."""

    def __init__(self, program: Path, model: Decoder, arguments: Sequence[str] = ()) -> None:
        self.model = model
        self._log = tempfile.TemporaryFile("a+", errors="replace")  # noqa: SIM115
        self._process = subprocess.Popen(
            [program, KEEP_GOING, *arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            pipesize=1 << 18,
        )
        self._requests = cast(IO[bytes], self._process.stdin)
        self._replies = cast(IO[bytes], self._process.stdout)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        with contextlib.suppress(BrokenPipeError):
            self._requests.close()
        self._replies.close()
        self._process.wait()
        self._log.close()

    def run(self, transfer: Transfer) -> Observation:
        """Decode one frame, and check nothing."""
        size = self.model.trace_type.itemsize
        request = _REQUEST.pack(len(transfer.config), len(transfer.llrs), size, CYCLE_LIMIT)
        with contextlib.suppress(BrokenPipeError):
            self._requests.write(request + transfer.config + transfer.llrs)
            self._requests.flush()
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
        check, seen = FrameCheck(self.model, transfer, index), self.run(transfer)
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
            raise HarnessDied(self._process.wait(), self._take_log())
        return data

    def _take_log(self) -> str:
        self._log.seek(0)
        text = self._log.read()
        self._log.truncate(0)
        return text
