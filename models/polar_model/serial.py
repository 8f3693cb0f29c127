"""The timeline of a decoder that works on one frame at a time, while the next one loads."""

from collections import deque
from math import inf

from polar_model import ports
from polar_model.decoder import Decoder, Forecast, Trace, unfinished_in_order
from polar_model.nr.construction import Indices


class SerialTimeline:
    """`queue_beats` is how many configuration beats, headers apart, can wait, if not any number."""

    def __init__(self, model: Decoder, queue_beats: float = inf) -> None:
        self.model, self.queue_beats = model, queue_beats
        self.waiting: deque[tuple[bytes, bytes, int]] = deque()
        self.config_free = self.llr_free = self.decoder_free = self.port_free = 0
        self.queued = 0  # Beats of the previous configuration that may still wait.

    def arrive(self, config: bytes, llrs: bytes, cycle: int) -> None:
        self.waiting.append((config, llrs, cycle))

    def next_result(self) -> Forecast | None:
        if not self.waiting:
            return None
        config, llrs, cycle = self.waiting.popleft()
        prediction, beats = self.model.predict(config, llrs), len(config) // ports.WORD_BYTES - 1
        start = max(cycle, self.decoder_free)
        valid = max(start + prediction.cycles + 1, self.port_free)
        flows = self.queued + beats <= self.queue_beats
        forecast = Forecast(prediction, start, valid, self.config_free, self.llr_free, flows)
        self.config_free, self.llr_free = start + 1, start + prediction.channel_cycles + 1
        self.decoder_free, self.queued = valid, beats * bool(len(prediction.trace))
        return forecast

    def depart(self, cycle: int) -> None:
        self.port_free = cycle + 2

    def unfinished(self, cycle: int) -> dict[int, tuple[Trace, Indices]]:
        return unfinished_in_order(self, cycle)
