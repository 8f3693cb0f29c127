"""The timeline of a decoder that works on one frame at a time, while the next one loads."""

from dataclasses import replace
from math import inf

from polar_model.decoding.decoder import Decoder, Forecast, QueuedTimeline, input_lag_of
from polar_model.protocol import packets


class SerialTimeline(QueuedTimeline):
    """`queue_beats` is how many configuration beats, headers apart, can wait, if not any number.

    With `pops`, a frame's first node leaves that queue at its start, and each further one two
    cycles before a trace record.
    """

    def __init__(self, model: Decoder, queue_beats: float = inf, pops: bool = False) -> None:
        super().__init__()
        self.model, self.queue_beats = model, queue_beats
        self.config_free = self.llr_free = self.decoder_free = self.port_free = 0
        self.queued = 0  # Beats of the previous configuration that may still wait.
        self.pops, self.lag = pops, input_lag_of(model)
        self._before: Forecast | None = None

    def next_result(self) -> Forecast | None:
        if not self.waiting:
            return None
        config, llrs, cycle = self.waiting.popleft()
        prediction, beats = self.model.predict(config, llrs), len(config) // packets.WORD_BYTES - 1
        start = max(cycle, self.decoder_free - self.lag)
        valid = max(start + prediction.cycles + 1, self.port_free)
        flows = self.queued + beats <= self.queue_beats
        if self.pops and not flows:  # The nodes behind a bad header are dropped, and need no room.
            flows = packets.result_fields(prediction.result)["status"] == packets.Status.BAD_HEADER
        forecast = Forecast(prediction, start, valid, self.config_free, self.llr_free, flows)
        if self.pops and self._before and not flows and len(prediction.trace):
            excess = int(self.queued + beats - self.queue_beats)
            records = self._before.prediction.record_cycles[:excess]
            room = [self._before.start + record - 1 for record in records]
            forecast = replace(forecast, config_room=room)
        self._before = forecast
        self.config_free = start + self.lag + 1
        self.llr_free = start + prediction.channel_cycles + 1
        self.decoder_free, self.queued = valid, (beats - self.pops) * bool(len(prediction.trace))
        return forecast

    def depart(self, cycle: int) -> None:
        self.port_free = cycle + 2
