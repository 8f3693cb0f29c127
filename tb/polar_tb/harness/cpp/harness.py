"""Runs frames back to back on the C++ harness, and checks each with the frame tracker."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, Self

from polar_model.decoding.decoder import Decoder
from polar_model.protocol import packets
from polar_tb.checking.checker import Checker
from polar_tb.checking.frame_tracker import TIMEOUT_CYCLES, FrameTracker, TrackedFrame, extra_wait
from polar_tb.core.frame import Frame, next_frame_id
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.core.steps import Glitches, Pauses
from polar_tb.harness.cpp.process import Crash, Observation, Process

BATCH = 32  # Frames from one reset to the next.

Verdict = TrackedFrame | Failure
_Batch = dict[int, Frame]  # By the frame's number in the whole run.


class Harness:
    """One simulator process, started again after a crash. Use it as a context manager."""

    def __init__(
        self,
        program: Path,
        model: Decoder,
        power_up_seed: int | None = 1,
        traced: bool = True,
        reset_cycles: int = 1,
        checker: Checker | None = None,
    ) -> None:
        self.checker = checker or Checker(model)
        self.model, self.traced, self._reset_cycles = model, traced, reset_cycles
        self._start = lambda: Process(program, model.trace_type.itemsize, power_up_seed)
        self._frame_id = (power_up_seed or 0) % (1 << 16)
        self._wait = 0  # What the last batch asked for, which can hold up the next.

    def __enter__(self) -> Self:
        self._process = self._start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.close()

    def run(self, frames: Sequence[Frame]) -> Iterator[Observation]:
        """Decode the frames, and check nothing."""
        return (self._run(batch, self._reset_cycles) for batch in self._batches(frames, BATCH))

    def check(self, frames: Sequence[Frame], batch: int = BATCH) -> Iterator[Verdict]:
        """Decode the frames, and give for each in turn what passed or its first difference."""
        for waiting in self._batches(frames, batch):
            verdicts: dict[int, Verdict] = {}
            for index in waiting:
                while index not in verdicts:
                    verdicts |= self._attempt({n: waiting[n] for n in waiting if n not in verdicts})
                yield verdicts[index]

    def passing(self, frames: Sequence[Frame], batch: int = BATCH) -> Iterator[TrackedFrame]:
        """Like `check`, but raise `Mismatch` at a difference."""
        for verdict in self.check(frames, batch):
            if isinstance(verdict, Failure):
                raise Mismatch(verdict)
            yield verdict

    def stream(
        self, batches: Iterable[tuple[Sequence[tuple[Frame, Pauses]], Glitches]]
    ) -> Iterator[TrackedFrame]:
        """Run all batches with one reset, and raise `Mismatch` at a difference."""
        tracker, reset_cycles = self._tracker(), self._reset_cycles
        for batch, glitches in batches:
            frames, pauses = zip(*batch, strict=True)
            [numbered] = self._batches(frames, len(frames))
            entries = [tracker.expect(frame) for frame in numbered.values()]
            try:
                seen, reset_cycles = self._run(numbered, reset_cycles, pauses, glitches), 0
            except Crash as crash:
                tracker.fail(entries[0], "run", "a simulator that goes on", str(crash), None)
            yield from _replay(tracker, entries, seen)

    def _tracker(self) -> FrameTracker:
        return FrameTracker(self.model, self.traced, checker=self.checker)

    def _run(self, batch: _Batch, reset_cycles: int, *more: Any) -> Observation:
        wait = max(extra_wait(self.model, frame.config) for frame in batch.values())
        timeout, self._wait = TIMEOUT_CYCLES + wait + self._wait, wait
        return self._process.run([*batch.values()], timeout, reset_cycles, *more)

    def _batches(self, frames: Sequence[Frame], size: int) -> Iterator[_Batch]:
        """Give an id to each frame that has none. No batch holds an id twice."""
        batch: _Batch = {}
        ids: set[int] = set()
        for index, frame in enumerate(frames):
            if frame.frame_id is None:
                self._frame_id = next_frame_id(self._frame_id)
                frame = frame.numbered(self._frame_id)
            if len(batch) == size or packets.frame_id(frame.config) in ids:
                yield batch
                batch, ids = {}, set()
            batch[index] = frame
            ids.add(packets.frame_id(frame.config))
        if batch:
            yield batch

    def _attempt(self, batch: _Batch) -> dict[int, Verdict]:
        """Return a verdict for the frames up to the first that fails."""
        tracker = self._tracker()
        entries = [tracker.expect(frame, index) for index, frame in batch.items()]
        verdicts: dict[int, Verdict] = {}
        try:
            try:
                seen = self._run(batch, self._reset_cycles)
            except Crash as crash:
                self._process.close()
                self._process = self._start()
                if len(batch) > 1 and (alone := self._one_by_one(batch)):
                    return alone
                tracker.fail(entries[0], "run", "a simulator that goes on", str(crash), None)
            for entry in _replay(tracker, entries, seen):
                verdicts[entry.index] = entry
        except Mismatch as mismatch:
            failure = mismatch.failure
            oldest = next(index for index in batch if index not in verdicts)
            verdicts[blamed := oldest if failure.frame is None else failure.frame] = failure
            near = (frame for index, frame in batch.items() if index < blamed + BATCH)
            failure.batch = "\n".join(frame.line() for frame in near)
        return verdicts

    def _one_by_one(self, batch: _Batch) -> dict[int, Verdict]:
        """Find the frames that crash the simulator. If none does so alone, return nothing."""
        verdicts: dict[int, Verdict] = {}
        for index, frame in batch.items():
            verdicts |= self._attempt({index: frame})
        return verdicts if any(isinstance(one, Failure) for one in verdicts.values()) else {}


def _replay(
    tracker: FrameTracker, entries: list[TrackedFrame], seen: Observation
) -> Iterator[TrackedFrame]:
    """Hand the packets to the frame tracker in order of time, and yield each frame that passes."""
    for entry, records, cycles in zip(entries, seen.records, seen.record_cycles, strict=True):
        entry.records, entry.record_cycles = records, cycles
    inlets = tracker.config, tracker.llrs, None
    events = [
        (packet.last, port, packet)
        for port, crossed in enumerate((seen.configs, seen.llrs, seen.results))
        for packet in crossed
        if packet.last
    ]
    for cycle, port, packet in sorted(events):
        if inlet := inlets[port]:
            inlet(packet)
            continue
        entry = tracker.result(packet)
        if seen.assertion and seen.assertion[0] <= cycle:
            tracker.fail(entry, "assertion", "none to fail", seen.assertion[1], seen.assertion[0])
        yield entry
    if tracker.open:
        tracker.time_out(seen.end)
