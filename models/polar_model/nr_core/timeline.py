"""Frames through the stages of the complete core, each of which waits for the next to have room."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from polar_model.decoding.decoder import Forecast, Prediction, QueuedTimeline
from polar_model.nr_core.timing import SETUP, Reception


@dataclass(frozen=True)
class Job:
    """One run of the decoder. A refusal is prepared at once, and decoded in one cycle."""

    preparation: int = 0
    decoding: int = 1
    records: Sequence[int] = ()  # Their cycles, from the decoder's start.
    words: int = 0  # Of its payload.


@dataclass(frozen=True)
class Work:
    """A frame: what it shows, and what each stage has to do for it."""

    prediction: Prediction  # Without its cycles.
    reception: Reception
    jobs: Sequence[Job]
    beats: int
    skips: int
    first_segment: int = 0  # The cycles to prepare it, if the LLRs pause for that.


class NrCoreTimeline(QueuedTimeline):
    def __init__(self, work: Callable[[bytes, bytes], Work]) -> None:
        super().__init__()
        self.work, self.stages = work, _Stages()

    def next_result(self) -> Forecast | None:
        if not self.waiting:
            return None
        config, llrs, cycle = self.waiting.popleft()
        work, stages = self.work(config, llrs), self.stages
        config_free, (span, _, after_pause, pause) = stages.config_free, work.reception
        held = 0 if after_pause is None else stages.slot_free + work.first_segment + after_pause
        _, alone, latency = _Stages().run(work, 0)
        records, began, valid = stages.run(work, cycle)
        start = began - alone
        prediction = replace(
            work.prediction,
            cycles=latency - 1,
            record_cycles=[record - start for record in records],
            setup_cycles=SETUP + work.skips,
            llr_stalls=span + pause + work.first_segment - work.beats + 1,
        )
        return Forecast(prediction, start, valid, config_free, llr_free=0, llr_end=held)

    def depart(self, cycle: int) -> None:
        self.stages.joiner_free = cycle + 1


class _Stages:
    """The first cycle in which each can take something new."""

    def __init__(self) -> None:
        self.config_free = self.slot_free = self.decoder_free = 0
        self.port_free = self.joiner_free = 0

    def run(self, work: Work, last_beat: int) -> tuple[list[int], int, int]:
        """Return the cycles of the frame's records, of its last job's start and of its result."""
        records: list[int] = []
        free = last_beat + work.reception.tail + 2
        for index, job in enumerate(work.jobs):
            if not index and work.first_segment and job.records:  # It is ready, and has waited.
                queued = free - 1
            else:
                queued = max(free, self.slot_free) + job.preparation
            start = max(queued + 1, self.decoder_free) + 1
            done = max(start + job.decoding, self.port_free)
            self.port_free = max(done + 1, self.joiner_free) + job.words + 1
            self.slot_free, self.decoder_free, free = self.decoder_free, done + 1, queued + 1
            records += (start + record for record in job.records)
        self.config_free = free
        return records, start, self.port_free + 1
