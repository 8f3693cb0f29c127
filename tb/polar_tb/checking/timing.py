"""Holds the cycles of a frame against the model: exactly, or within a bound."""

from collections.abc import Sequence

from polar_model.decoding.decoder import Forecast, Prediction, input_lag_of
from polar_model.protocol import packets
from polar_tb.checking.comparer import FrameCheck
from polar_tb.core.packet import Packet

Inputs = tuple[Packet, Packet]  # The configuration and the LLRs.


def compare(
    check: FrameCheck, inputs: Inputs, records: Sequence[int], result: Packet, forecast: Forecast
) -> int:
    """Return 1 if the model knows a cycle of this frame, and else 0."""
    config, llrs = inputs
    if not forecast.exact:
        if timed := bool(forecast.valid and config.last < llrs.last):
            check.timing([], result.offered, forecast)
        return int(timed)
    check.timing(records, result.offered, forecast)
    if result.gaps:
        check.fail("cycles.result_gaps", 0, result.gaps, result.last)
    _prompt(check, "config", config, forecast.config_free, forecast.config_flows)
    if forecast.config_room:
        _queued(check, config, forecast.config_room)
    _prompt(check, "llr", llrs, max(_configured(check, config), forecast.llr_free), False)
    _paced(check, llrs, forecast.llr_end)
    return 1


def late(due: Prediction, inputs: Inputs, result: Packet, left: int) -> int:
    """Return how much later a result came than the model's, begun once the last had `left`."""
    start = max(left + 1, *(packet.last for packet in inputs))
    return result.offered - start - 1 - due.cycles


def bound(check: FrameCheck, late: int, idle: Inputs | None, slack: int, cycle: int) -> None:
    """`idle` are the packets of a frame that came to an idle decoder, which has to take them."""
    if late > slack:
        due = check.prediction.cycles
        check.fail("cycles.bound", f"at most {due} + {slack}", due + late, cycle)
    if idle:
        config, llrs = idle
        early = max(_configured(check, config) - llrs.offered, 0) + check.prediction.llr_stalls
        if (held := config.stalls + llrs.stalls - early) > slack:
            check.fail("cycles.input_stalls", f"at most {slack}", held, llrs.last)


def _configured(check: FrameCheck, config: Packet) -> int:
    """Return the first cycle in which the decoder knows that this configuration has ended."""
    return config.last + 1 + input_lag_of(check.model) + check.prediction.setup_cycles


def _prompt(check: FrameCheck, port: str, packet: Packet, free: int, flows: bool) -> None:
    """An input packet is taken as soon as the port is free, and if it `flows` never stalls then."""
    if packet.first != (due := max(packet.offered, free)):
        check.fail(f"cycles.first_{port}", due, packet.first, packet.first)
    if flows and (late := packet.stalls - (packet.first - packet.offered)):
        check.fail(f"cycles.{port}_stalls", 0, late, packet.last)


def _paced(check: FrameCheck, llrs: Packet, end: int) -> None:
    """After its first beat it stalls for as long as the model says, less what its gaps hide."""
    stalls = llrs.stalls - (llrs.first - llrs.offered)
    due = max(check.prediction.llr_stalls, end - (llrs.last - llrs.gaps - stalls))
    if not due - llrs.gaps <= stalls <= due:
        check.fail("cycles.llr_stalls", due, stalls, llrs.last)


def _queued(check: FrameCheck, packet: Packet, room: Sequence[int]) -> None:
    """A configuration beat waits only until it fits into the queue."""
    beats = len(packet.data) // packets.WORD_BYTES
    due = dict(enumerate(room, beats - len(room)))
    for beat, taken in packet.waits:
        if beat and taken != due.get(beat):
            check.fail("cycles.config_beat", due.get(beat, "no stall"), taken, taken)
    if not packet.gaps and packet.last != (last := max(packet.first + beats - 1, room[-1])):
        check.fail("cycles.config_beat", last, packet.last, packet.last)
