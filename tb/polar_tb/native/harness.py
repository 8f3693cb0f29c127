"""Runs frames back to back on a native simulator, and checks each with the ledger."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Self

from polar_model import ports
from polar_model.decoder import Decoder
from polar_tb.ledger import Entry, Ledger
from polar_tb.native.process import Crash, Observation, Process
from polar_tb.outcome import Failure, Mismatch
from polar_tb.transfer import Transfer, next_frame_id

BATCH = 32  # Frames from one reset to the next.

Verdict = Entry | Failure
_Batch = dict[int, Transfer]  # By the frame's number in the whole run.


class Harness:
    """One simulator process, started again after a crash. Use it as a context manager."""

    def __init__(
        self, program: Path, model: Decoder, power_up_seed: int | None = 1, traced: bool = True
    ) -> None:
        self.model, self.traced = model, traced
        self._start = lambda: Process(program, model.trace_type.itemsize, power_up_seed)
        self._frame = (power_up_seed or 0) % (1 << 16)

    def __enter__(self) -> Self:
        self._process = self._start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.close()

    def run(self, transfers: Sequence[Transfer]) -> Iterator[Observation]:
        """Decode the frames, and check nothing."""
        return (self._process.run([*batch.values()]) for batch in self._batches(transfers, BATCH))

    def check(self, transfers: Sequence[Transfer], batch: int = BATCH) -> Iterator[Verdict]:
        """Decode the frames, and give for each in turn what passed or its first difference."""
        for waiting in self._batches(transfers, batch):
            verdicts: dict[int, Verdict] = {}
            while rest := {n: one for n, one in waiting.items() if n not in verdicts}:
                verdicts |= self._attempt(rest)
            yield from (verdicts[index] for index in waiting)

    def passing(self, transfers: Sequence[Transfer], batch: int = BATCH) -> Iterator[Entry]:
        """Like `check`, but raise `Mismatch` at a difference."""
        for verdict in self.check(transfers, batch):
            if isinstance(verdict, Failure):
                raise Mismatch(verdict)
            yield verdict

    def _batches(self, transfers: Sequence[Transfer], size: int) -> Iterator[_Batch]:
        """Give an id to each frame that has none. No batch holds an id twice."""
        batch: _Batch = {}
        ids: set[int] = set()
        for index, transfer in enumerate(transfers):
            if transfer.frame_id is None:
                self._frame = next_frame_id(self._frame)
                transfer = transfer.numbered(self._frame)
            if len(batch) == size or ports.frame_id(transfer.config) in ids:
                yield batch
                batch, ids = {}, set()
            batch[index] = transfer
            ids.add(ports.frame_id(transfer.config))
        if batch:
            yield batch

    def _attempt(self, batch: _Batch) -> dict[int, Verdict]:
        """Return a verdict for the frames up to the first that fails."""
        ledger = Ledger(self.model, self.traced)
        entries = [ledger.expect(transfer, index) for index, transfer in batch.items()]
        verdicts: dict[int, Verdict] = {}
        try:
            try:
                seen = self._process.run([*batch.values()])
            except Crash as crash:
                self._process.close()
                self._process = self._start()
                if len(batch) > 1 and (alone := self._one_by_one(batch)):
                    return alone
                ledger.fail(entries[0], "run", "a simulator that goes on", str(crash), None)
            for entry in _replay(ledger, entries, seen):
                verdicts[entry.index] = entry
        except Mismatch as mismatch:
            failure = mismatch.failure
            oldest = next(index for index in batch if index not in verdicts)
            verdicts[oldest if failure.frame is None else failure.frame] = failure
        return verdicts

    def _one_by_one(self, batch: _Batch) -> dict[int, Verdict]:
        """Find the frames that crash the simulator. If none does so alone, return nothing."""
        verdicts: dict[int, Verdict] = {}
        for index, transfer in batch.items():
            verdicts |= self._attempt({index: transfer})
        return verdicts if any(isinstance(one, Failure) for one in verdicts.values()) else {}


def _replay(ledger: Ledger, entries: list[Entry], seen: Observation) -> Iterator[Entry]:
    """Hand the packets to the ledger in order of time, and yield each frame that passes."""
    for entry, records, cycles in zip(entries, seen.records, seen.record_cycles, strict=True):
        entry.records, entry.record_cycles = records, cycles
    inlets = ledger.config, ledger.llrs, None
    events = [
        (packet.last, port, packet)
        for port, packets in enumerate((seen.configs, seen.llrs, seen.results))
        for packet in packets
        if packet.last
    ]
    for cycle, port, packet in sorted(events):
        if inlet := inlets[port]:
            inlet(packet)
            continue
        entry = ledger.result(packet)
        if seen.assertion and seen.assertion[0] <= cycle:
            ledger.fail(entry, "assertion", "none to fail", seen.assertion[1], seen.assertion[0])
        yield entry
    if ledger.open:
        ledger.time_out(seen.end)
