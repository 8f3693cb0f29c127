"""The one comparer. The pyuvm scoreboard and the native harness both hand it what the RTL did."""

from collections.abc import Sequence
from typing import Any, NoReturn

import numpy as np

from polar_model import ports
from polar_model.crc import Bits
from polar_model.decoder import Decoder, Forecast, Prediction
from polar_model.frames import bit_string
from polar_tb.outcome import Failure, Mismatch, Tally
from polar_tb.transfer import Transfer

_RESULT_FIELDS = (
    "frame", "status", "overflow", "attempt", "length", "passing", "crc_ok", "path", "path_metric",
)  # fmt: skip


class FrameCheck:
    """Holds one frame against the golden model. Each method raises `Mismatch` at a difference."""

    def __init__(self, model: Decoder, transfer: Transfer, index: int, prediction: Prediction):
        self.model, self.transfer, self.index, self.prediction = model, transfer, index, prediction
        self.matched = 0  # Nodes so far.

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
        if packet == self.prediction.result and self.transfer.must_decode is None:
            return
        got, payload = ports.unpack_result(packet)
        if packet != self.prediction.result:
            want, wanted_payload = ports.unpack_result(self.prediction.result)
            for name in _RESULT_FIELDS:
                if got[name] != want[name]:
                    self.fail(f"result.{name}", want[name], got[name], cycle)
            self._same_bits("result.payload", wanted_payload, payload, cycle)
            self.fail("result.packet", self.prediction.result.hex(), packet.hex(), cycle)
        if self.transfer.must_decode is not None:
            self._same_bits("sent_payload", self.transfer.must_decode, payload, cycle)
            if not got["crc_ok"]:
                self.fail("sent_payload", "a CRC that holds", "one that fails", cycle)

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
            due = self._node(self.prediction.trace[self.matched])
            self.fail("record", "this node", instead, cycle, **due)
        self.fail("result", "a packet", instead, cycle)

    def tally(self) -> Tally:
        """Return what a frame that passed adds to the totals, without its cycles."""
        return Tally(1, self.matched, self.prediction.path_metrics, self.prediction.partial_sums)

    def fail(
        self, field: str, expected: int | str, got: int | str, cycle: int | None, **where: Any
    ) -> NoReturn:
        frame, line = self.index, self.transfer.line()
        code = str(self.transfer)
        raise Mismatch(
            Failure(field, expected, got, frame, code, cycle=cycle, stimulus=line, **where)
        )

    def _node(self, record: np.void) -> dict[str, Any]:
        return {"node": self.matched, **self.model.describe(record)}

    def _same_bits(self, field: str, expected: Bits, got: Bits, cycle: int) -> None:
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
