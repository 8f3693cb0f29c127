"""What holds for every correct decoder, whatever its algorithm. It uses no golden model."""

from functools import cached_property
from hashlib import blake2b
from typing import NoReturn

import numpy as np

from polar_model.code import INFO, PolarCode
from polar_model.decoding import host
from polar_model.decoding.decoder import Decoder, lacks_of
from polar_model.protocol import packets
from polar_model.util.arrays import Bits
from polar_tb.checking.comparer import FrameCheck
from polar_tb.checking.statistics import FalseAlarms, Gap
from polar_tb.core.check_config import CheckConfig
from polar_tb.core.frame import Truth
from polar_tb.core.outcome import Failure, Mismatch

_Fields = dict[str, int]
_REFUSAL = "frame", "status"  # All that is not 0 in the result of a refused frame.


class BehaviourCheck:
    """It remembers the frames of a whole test. Each method raises `Mismatch` at a violation."""

    def __init__(self, model: Decoder, config: CheckConfig) -> None:
        self.model, self.config, self.lacks = model, config, lacks_of(model)
        self.alarms, self.gap = FalseAlarms(), Gap(config.gap_db)
        self._counted: set[bytes] = set()
        self._results: dict[bytes, tuple[int, bytes]] = {}  # The first frame, and its result.

    def result(self, check: FrameCheck, packet: bytes, cycle: int, alone: bool) -> None:
        frame, (fields, payload) = check.frame, packets.unpack_result(packet)
        header = self._well_formed(check, packet, cycle)
        key = blake2b(frame.config[2:] + b"," + frame.llrs, digest_size=16).digest()
        if header:
            self._consistent(check, header, fields, cycle)
            check.as_sent(fields, payload, cycle)
            if frame.must_flag is not None and "crc_ok" not in self.lacks:
                self._flagged(check, fields, payload, cycle)
            if frame.truth and key not in self._counted:
                self._counted.add(key)
                self._count(check, frame.truth, header, fields, payload, alone)
        if alone or not self.config.timing_dependent:
            first, before = self._results.setdefault(key, (check.index, packet[2:]))
            if before != packet[2:]:
                wanted = f"what frame {first} gave for the same input"
                _fail(check, "repeat", wanted, _difference(packet[:2] + before, packet), cycle)

    def finish(self) -> None:
        if self.gap.is_exceeded(at_the_end=True):
            raise Mismatch(Failure("error rate", self._wanted_gap, str(self.gap)))

    def notes(self) -> list[str]:
        return [f"error rate: {self.gap}; allowed is {self._wanted_gap}"] * bool(self.gap.frames)

    @cached_property
    def most_paths(self) -> int:
        """Whose CRC is tried for one frame, over all attempts."""
        if tried := getattr(self.model, "paths_tried", None):
            return int(tried(PolarCode(bytes([INFO]) * self.model.n_max))[1])
        return self.model.list_size

    @property
    def _wanted_gap(self) -> str:
        reference = f"the reference with L={self.model.list_size}"
        return f"a gap of at most {self.config.gap_db} dB to {reference}"

    def _well_formed(self, check: FrameCheck, packet: bytes, cycle: int) -> packets.Header | None:
        """Hold the packet to docs/ports.md. Return the header of a frame that was decoded."""
        frame, (fields, payload) = check.frame, packets.unpack_result(packet)
        due = getattr(self.model, "status", lambda *_: None)(frame.config, frame.llrs)
        if due is None and (frame.nr or frame.truth or frame.must_decode is not None):
            due = packets.Status.OK
        if due not in (None, fields["status"]):
            check.fail("result.status", int(due), fields["status"], cycle)
        header, whole = None, packets.pack_result(payload[:0], **{n: fields[n] for n in _REFUSAL})
        if not fields["status"]:
            try:
                tried = host.tries(self.model, frame.config)
            except packets.Refused as refusal:
                check.fail("result.status", int(refusal.status), 0, cycle)
            if not (header := tried.get(length := fields["length"])):
                check.fail("result.length", next(iter(tried)), length, cycle)
            whole = (
                packet[: packets.WORD_BYTES] + packets.pack_result(payload)[packets.WORD_BYTES :]
            )
            whole = whole.ljust(packets.WORD_BYTES * packets.result_beats(length), b"\0")
        if packet != (whole := whole.ljust(getattr(self.model, "result_bytes", 0), b"\0")):
            check.fail("result.packet", whole.hex(), packet.hex(), cycle)
        return header

    def _consistent(
        self, check: FrameCheck, header: packets.Header, fields: _Fields, cycle: int
    ) -> None:
        """The header's fields have to agree with each other. One that is lacking reads 0."""
        paths, passed = self.model.list_size, fields["crc_ok"]
        overruled = passed and header.check.crc.length and paths > 1
        attempts = 8 if self.most_paths > paths else 1
        if passed and (own := host.recovering(self.model)):
            attempts = len(own.rntis(check.frame.config))
        legal = {
            "crc_ok": range(not header.check.crc.length, 2),
            "path": range(paths),
            "passing": range(1, paths + 1) if passed and "passing" not in self.lacks else range(1),
            "path_metric": range(1 << 12 if overruled else 1),
            "attempt": range(attempts),
            "overflow": range(1 + (self.config.timing_dependent and not passed)),
        }
        for name, values in legal.items():
            if fields[name] not in values:
                span = " to ".join(map(str, sorted({values[0], values[-1]})))
                check.fail(f"result.{name}", span, fields[name], cycle)

    def _flagged(self, check: FrameCheck, fields: _Fields, payload: Bits, cycle: int) -> None:
        """The noiseless word is the best path. Only another path can pass, and it costs more."""
        sent, has_metric = check.frame.must_flag, "path_metric" not in self.lacks
        assert sent is not None
        if not fields["crc_ok"]:
            if has_metric:
                check.same_bits("sent_payload", sent, payload, cycle)
            return
        is_best = not fields["path_metric"] if has_metric else np.array_equal(sent, payload)
        if is_best or self.most_paths == 1:
            check.fail("result.crc_ok", "0, as the CRC is corrupted", 1, cycle)

    def _count(
        self,
        check: FrameCheck,
        truth: Truth,
        header: packets.Header,
        fields: _Fields,
        payload: Bits,
        alone: bool,
    ) -> None:
        wrong = not np.array_equal(truth.payload, payload)
        if (bits := header.check.crc.length) and "crc_ok" not in self.lacks:
            # LLRs that are too faint decode to zeros, whose CRC holds unless it has leading ones.
            alarm = wrong and fields["crc_ok"] and (header.check.masked or payload.any())
            if self.alarms.add(bits, self.most_paths, bool(alarm)):
                counts = f"{self.alarms.seen[bits]} in {self.alarms.frames[bits]} frames"
                wanted = f"about {self.alarms.bound[bits]:.2g} at most, with a CRC of {bits} bits"
                _fail(check, "wrong payloads marked crc_ok", wanted, counts, None)
        if truth.reference and (alone or not self.config.timing_dependent):
            self.gap.add(wrong or not fields["crc_ok"], *truth.reference)
            if self.gap.is_exceeded(at_the_end=False):
                _fail(check, "error rate", self._wanted_gap, str(self.gap), None)


def _difference(before: bytes, now: bytes) -> str:
    was, fields = packets.result_fields(before), packets.result_fields(now)
    return f"another {next((name for name in fields if fields[name] != was[name]), 'payload')}"


def _fail(check: FrameCheck, field: str, expected: str, got: str, cycle: int | None) -> NoReturn:
    """The frame is not saved, since it would pass by itself."""
    raise Mismatch(Failure(field, expected, got, check.index, str(check.frame), cycle=cycle))
