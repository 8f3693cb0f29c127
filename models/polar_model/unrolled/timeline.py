"""A pipeline that never stalls, behind a queue with a place for each frame that has started."""

from collections import deque

from polar_model.decoding.decoder import Decoder, Forecast, QueuedTimeline


class PipelinedTimeline(QueuedTimeline):
    def __init__(self, model: Decoder, queue: int) -> None:
        super().__init__()
        self.model, self.last_start = model, 0
        self.freed = deque([0] * queue, queue)  # From when each place was empty, the oldest first.

    def next_result(self) -> Forecast | None:
        if not self.waiting:
            return None
        config, llrs, start = self.waiting.popleft()
        prediction = self.model.predict(config, llrs)
        valid = max(start + prediction.cycles + 1, self.freed[-1])
        config_free, self.last_start = self.last_start, start
        return Forecast(prediction, start, valid, config_free, self.freed[0])

    def depart(self, cycle: int) -> None:
        self.freed.append(cycle + 1)
