"""A pipeline that never stalls, behind a queue with a place for each frame that has started."""

from collections import deque

from polar_model.decoder import Decoder, Forecast, Trace, unfinished_in_order
from polar_model.nr.construction import Indices


class PipelinedTimeline:
    def __init__(self, model: Decoder, queue: int) -> None:
        self.model, self.last_start = model, 0
        self.waiting: deque[tuple[bytes, bytes, int]] = deque()
        self.freed = deque([0] * queue, queue)  # From when each place was empty, the oldest first.

    def arrive(self, config: bytes, llrs: bytes, cycle: int) -> None:
        self.waiting.append((config, llrs, cycle))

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

    def unfinished(self, cycle: int) -> dict[int, tuple[Trace, Indices]]:
        return unfinished_in_order(self, cycle)
