"""The one comparer. The pyuvm scoreboard and the harnesses all hand it what the RTL did."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NoReturn

import numpy as np

from polar_model.decoding.decoder import Decoder, Forecast, Prediction, lacks_of
from polar_model.formats.frames import bit_string
from polar_model.protocol import packets
from polar_model.util.arrays import Bits
from polar_tb.checking.result_reader import completed
from polar_tb.core.frame import Frame
from polar_tb.core.outcome import CheckCounts, Failure, Mismatch
from polar_tb.core.packet import Packet

_RESULT_FIELDS = (
    "frame", "status", "overflow", "attempt", "length", "passing", "crc_ok", "path", "path_metric",
)  # fmt: skip


class FrameCheck:
    """Holds one frame against the golden model. Each method raises `Mismatch` at a difference."""

    def __init__(self, model: Decoder, frame: Frame, index: int, prediction: Prediction):
        self.model, self.frame, self.index, self.prediction = model, frame, index, prediction
        self.matched = 0  # Nodes so far.
        self.excused = False

    def records(self, data: bytes | bytearray, cycles: Sequence[int]) -> None:
        """Compare the next trace records, which appeared in `cycles`."""
        expected = self.prediction.trace[self.matched : self.matched + len(cycles)]
        if expected.view(np.uint8).tobytes() == data:  # Its own tobytes is several times slower.
            self.matched += len(cycles)
            return
        got = np.frombuffer(data, expected.dtype)
        for want, record, cycle in zip(expected, got, cycles, strict=False):
            if want.tobytes() != record.tobytes():
                self.fail(**self._difference(want, record), cycle=cycle, **self._node(want))
            self.matched += 1
        extra = len(expected)
        self.fail("record", "no more nodes", "another", cycles[extra], **self._node(got[extra]))

    def result(self, packet: bytes, cycle: int) -> None:
        """Compare the result packet, which closes the frame."""
        if self.matched < len(self.prediction.trace):
            self.overdue("the result", cycle)
        due = completed(self.prediction.result, self.frame.config, lacks_of(self.model))
        if packet == due and self.frame.must_decode is None and not self.frame.must_show:
            return
        got, payload = packets.unpack_result(packet)
        if packet != due and self._is_excused(packet, due):
            fields = packets.result_fields(due) | {"crc_ok": got["crc_ok"]}
            del fields["length"]
            due, self.excused = packets.pack_result(payload, **fields), True
        if packet != due:
            want, wanted_payload = packets.unpack_result(due)
            for name in _RESULT_FIELDS:
                if got[name] != want[name]:
                    self.fail(f"result.{name}", want[name], got[name], cycle)
            self.same_bits("result.payload", wanted_payload, payload, cycle)
            self.fail("result.packet", due.hex(), packet.hex(), cycle)
        self.as_sent(got, payload, cycle)

    def holds(self, packet: Packet) -> None:
        if packet.withdrawn:
            self.fail("result.stall", "a beat that holds", "one that changes", packet.withdrawn)

    def as_sent(self, got: dict[str, int], payload: Bits, cycle: int) -> None:
        """A noiseless frame has to decode, and any frame to show what its stimulus says."""
        if self.frame.must_decode is not None:
            self.same_bits("sent_payload", self.frame.must_decode, payload, cycle)
            if not got["crc_ok"]:
                self.fail("sent_payload", "a CRC that holds", "one that fails", cycle)
        for name, value in self.frame.must_show:
            if got[name] != value:
                self.fail(f"sent.{name}", value, got[name], cycle)

    def timing(self, records: Sequence[int], valid: int, forecast: Forecast) -> None:
        """Compare the cycles of the records and of the result."""
        late = valid - forecast.valid
        if late:
            self.fail("cycles", self.prediction.cycles, self.prediction.cycles + late, valid)
        due = self.prediction.record_cycles[: len(records)]
        self.record_timing(records, [forecast.start + cycle for cycle in due])

    def record_timing(self, cycles: Sequence[int], due: Sequence[int]) -> None:
        if cycles == due:
            return
        for node, (cycle, wanted) in enumerate(zip(cycles, due, strict=True)):
            if cycle != wanted:
                place = self._node(self.prediction.trace[node]) | {"node": node}
                self.fail("cycles.node", wanted, cycle, cycle, **place)

    def overdue(self, instead: str, cycle: int) -> NoReturn:
        """Report the next thing that was due, and what came `instead`."""
        if self.matched < len(self.prediction.trace):
            self.fail_at_node("record", "this node", instead, cycle)
        self.fail("result", "a packet", instead, cycle)

    def fail_at_node(self, field: str, expected: int | str, got: str, cycle: int) -> NoReturn:
        """Blame the next node that is due."""
        self.fail(field, expected, got, cycle, **self._node(self.prediction.trace[self.matched]))

    def tally(self) -> CheckCounts:
        """Return what a frame that passed adds to the totals, without its cycles."""
        due = self.prediction
        return CheckCounts(1, self.matched, due.path_metrics, due.partial_sums)

    def fail(
        self, field: str, expected: int | str, got: int | str, cycle: int | None, **where: Any
    ) -> NoReturn:
        line = self.frame.line() if self.frame.config and self.frame.llrs else None
        failure = Failure(field, expected, got, self.index, str(self.frame), cycle=cycle, **where)
        raise Mismatch(replace(failure, stimulus=line))

    def _is_excused(self, packet: bytes, due: bytes) -> bool:
        """A model that leaves its ties open says whether some choice leads to this result."""
        excuses, decoded = (
            getattr(self.model, "excuses", None),
            packets.result_fields(due)["length"],
        )
        return bool(excuses and decoded and excuses(self.frame.config, self.frame.llrs, packet))

    def _node(self, record: np.void) -> dict[str, Any]:
        return {"node": self.matched, **self.model.describe(record)}

    def same_bits(self, field: str, expected: Bits, got: Bits, cycle: int) -> None:
        if len(expected) != len(got):
            self.fail(field, bit_string(expected), bit_string(got), cycle)
        for bit in np.flatnonzero(expected != got)[:1].tolist():
            self.fail(field, int(expected[bit]), int(got[bit]), cycle, element=bit)

    def _difference(self, want: np.void, got: np.void) -> dict[str, Any]:
        """Return the first field, path and element in which two unequal records differ."""
        name = next(name for name in want.dtype.names or () if np.any(want[name] != got[name]))
        expected, seen = np.asarray(want[name]), np.asarray(got[name])
        if name.endswith("partial_sums") or name == "leaves":  # Packed bits.
            expected, seen = (np.unpackbits(v, -1, bitorder="little") for v in (expected, seen))
        index = tuple(np.argwhere(expected != seen)[0].tolist())
        by_path = expected.shape[:1] == (self.model.list_size,)
        place = dict(zip(("path", "element") if by_path else ("element",), index, strict=False))
        return {"field": name, "expected": int(expected[index]), "got": int(seen[index]), **place}
