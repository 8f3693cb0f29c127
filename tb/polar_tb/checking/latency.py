"""A frame's latency as the ports show it, whatever the model expects."""

from collections.abc import Iterable

from polar_model.decoding.decoder import Decoder, codes_of
from polar_model.protocol import packets
from polar_tb.core.frame import Frame
from polar_tb.core.packet import Packet


class LatencyMeter:
    """Measures only frames that find the decoder empty, on which no stall has any effect."""

    def __init__(self, model: Decoder) -> None:
        self._only_code = only[0] if len(only := codes_of(model).only) == 1 else None
        self._shares_units = getattr(model, "shares_units", False)
        self._departed = 0  # The last beat of the latest result.

    def measure(
        self,
        frame: Frame,
        inputs: tuple[Packet, Packet],
        result: Packet,
        others: Iterable[Packet | None],
    ) -> dict[str, list[int]]:
        """Return `CheckCounts.cycles_by_code` of a frame. `others` are the open frames' LLRs."""
        (config, llrs), fields = inputs, packets.result_fields(result.data)
        before, self._departed = self._departed, result.last
        code = frame.nr or self._only_code
        if not code or fields["status"] or max(before, config.last) >= llrs.last:
            return {}
        alone_until = result.offered if self._shares_units else llrs.last
        if any(other and other.last < alone_until for other in others):
            return {}
        name = f"{code}, attempt {fields['attempt']}" if fields["attempt"] else str(code)
        return {name: [result.offered - llrs.last - 1] * 2}
