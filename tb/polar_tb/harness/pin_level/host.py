"""Plays the host from power-up on, and hands each packet to the frame tracker."""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

import numpy as np

from polar_model.decoding.decoder import Decoder
from polar_tb.checking.checker import Checker
from polar_tb.checking.frame_tracker import TIMEOUT_CYCLES, FrameTracker
from polar_tb.core.check_config import CheckConfig
from polar_tb.core.frame import next_frame_id
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.core.packet import Packet
from polar_tb.seq_lib import Frame

PAUSES = 0.2  # The share of cycles in which each port pauses.
QUIET = 8  # Cycles with no input, after the reset and after the last result.

Levels = Mapping[str, str]  # By port: 0, 1, x or z for each bit, the highest first.


class Pins(Protocol):
    """A decoder that has just powered up."""

    widths: dict[str, int]  # Of the inputs' `tdata`, by port.

    def cycle(self, inputs: Levels) -> Levels:
        """Return the outputs for these inputs, then give a clock edge."""


def run(
    pins: Pins,
    model: Decoder,
    frames: Sequence[Frame],
    rng: np.random.Generator,
    checks: CheckConfig = CheckConfig(),
) -> int:
    """Reset for one cycle and decode the frames. Return the cycles taken, or raise `Mismatch`."""
    tracker = FrameTracker(model, traced=False, checker=Checker(model, checks))
    frame_id = int(rng.integers(1 << 16))
    cfg = _Source("cfg", pins.widths["cfg_tdata_i"], tracker.config)
    llr = _Source("llr", pins.widths["llr_tdata_i"], tracker.llrs)
    for index, frame in enumerate(frames):
        frame_id = next_frame_id(frame_id)
        numbered = tracker.expect(frame.numbered(frame_id), index).frame
        cfg.queue(numbered.config)
        llr.queue(numbered.llrs)
    results, cycle, progress = _Monitor(tracker.result), 0, 0

    pins.cycle({"rst_ni": "0", "res_tready_i": "x", **cfg.drive(False), **llr.drive(False)})
    while tracker.open or cycle < progress + QUIET:
        cycle += 1
        offer_cfg, offer_llr, take = (rng.random(3) >= PAUSES) & (cycle > QUIET)
        inputs = {**cfg.drive(offer_cfg), **llr.drive(offer_llr)}
        outputs = pins.cycle({"rst_ni": "1", "res_tready_i": str(int(take)), **inputs})
        _all_known(tracker, outputs, cycle)
        cfg.sample(outputs, cycle)
        ended = llr.sample(outputs, cycle)
        if results.sample(_result_beat(outputs), take, cycle) or ended:
            progress = cycle
        if cycle - progress > TIMEOUT_CYCLES:
            tracker.time_out(cycle)
    if results.offered:
        raise Mismatch(Failure("result", "none", "the start of one", cycle=results.offered))
    return cycle


_Beat = tuple[bytes, bool]  # The data, and whether it is the last.


class _Monitor:
    """Joins the beats of one port into packets."""

    def __init__(self, report: Callable[[Packet], object]) -> None:
        self._report = report
        self._start()

    def _start(self) -> None:
        self.offered = self._first = self._gaps = self._stalls = 0
        self._data = b""
        self._withdrawn: int | None = None
        self.stalled: _Beat | None = None

    def sample(self, beat: _Beat | None, ready: bool, cycle: int) -> bool:
        """Return whether a packet has ended."""
        if self.stalled not in (None, beat):
            self._withdrawn = self._withdrawn or cycle
        self.stalled = None if ready else beat
        if not beat:
            self._gaps += bool(self.offered)
            return False
        self.offered = self.offered or cycle
        if not ready:
            self._stalls += 1
            return False
        self._first, self._data = self._first or cycle, self._data + beat[0]
        if beat[1]:
            times = self.offered, self._first, cycle
            self._report(Packet(self._data, *times, self._gaps, self._stalls, self._withdrawn))
            self._start()
        return beat[1]


class _Source:
    """One input port. While `tvalid` is low, `tdata` and `tlast` are unknown."""

    def __init__(self, port: str, width: int, report: Callable[[Packet], object]) -> None:
        self._port, self._width, self._monitor = port, width, _Monitor(report)
        self._beats: deque[_Beat] = deque()
        self._beat: _Beat | None = None

    def queue(self, packet: bytes) -> None:
        size = self._width // 8
        for at in range(0, len(packet), size):
            self._beats.append((packet[at : at + size], at + size >= len(packet)))

    def drive(self, offer: bool) -> Levels:
        self._beat = self._monitor.stalled
        if not self._beat and offer and self._beats:
            self._beat = self._beats.popleft()
        valid, last, data = "0", "x", "x" * self._width
        if self._beat:
            valid, last = "1", str(int(self._beat[1]))
            data = f"{int.from_bytes(self._beat[0], 'little'):0{self._width}b}"
        levels = {"tvalid": valid, "tlast": last, "tdata": data}
        return {f"{self._port}_{name}_i": level for name, level in levels.items()}

    def sample(self, outputs: Levels, cycle: int) -> bool:
        return self._monitor.sample(self._beat, outputs[f"{self._port}_tready_o"] == "1", cycle)


def _result_beat(outputs: Levels) -> _Beat | None:
    if outputs["res_tvalid_o"] == "0":
        return None
    data = outputs["res_tdata_o"]
    return int(data, 2).to_bytes(len(data) // 8, "little"), outputs["res_tlast_o"] == "1"


def _all_known(tracker: FrameTracker, outputs: Levels, cycle: int) -> None:
    ports = ["cfg_tready_o", "llr_tready_o", "res_tvalid_o"]
    ports += ["res_tlast_o", "res_tdata_o"] * (outputs["res_tvalid_o"] == "1")
    for port in ports:
        if (level := outputs[port]).strip("01"):
            if oldest := next(iter(tracker.open.values()), None):  # It gets the blame.
                tracker.fail(oldest, port, "no unknown", level, cycle)
            raise Mismatch(Failure(port, "no unknown", level, cycle=cycle))
