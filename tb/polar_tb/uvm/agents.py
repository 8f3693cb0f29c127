"""Agents for the three AXI4-Stream ports, and for the trace port. Passive monitors report.

An input port is stalled in most cycles, and there both its driver and its monitor sleep.
cocotbext-axi wakes in every cycle and works byte by byte, which takes several times as long.
"""

from collections import deque
from collections.abc import Callable, Coroutine, Iterator
from itertools import count, repeat
from typing import Any

import cocotb
import numpy as np
from cocotb.handle import Immediate
from cocotb.task import Task
from cocotb.triggers import Event, FallingEdge, RisingEdge, ValueChange
from pyuvm import (
    uvm_agent,
    uvm_analysis_port,
    uvm_driver,
    uvm_monitor,
    uvm_sequence_item,
    uvm_sequencer,
)

from polar_tb.ledger import Packet
from polar_tb.uvm.simulator import cycle, dut


class PacketItem(uvm_sequence_item):
    def __init__(self, data: bytes) -> None:
        super().__init__("packet")
        self.data = data


class Port:
    """The signals of one port, found by the name of its agent."""

    def __init__(self, prefix: str, into_decoder: bool) -> None:
        forward, back = ("i", "o") if into_decoder else ("o", "i")
        self.tdata, self.tvalid, self.tlast = (
            getattr(dut, f"{prefix}_{name}_{forward}") for name in ("tdata", "tvalid", "tlast")
        )
        self.tready, self.into_decoder = getattr(dut, f"{prefix}_tready_{back}"), into_decoder
        self.beat_bytes = len(self.tdata) // 8

    def beats(self, packet: bytes) -> Iterator[tuple[int, bool]]:
        for at in range(0, len(packet), size := self.beat_bytes):
            yield int.from_bytes(packet[at : at + size], "little"), at + size >= len(packet)


class StreamMonitor(uvm_monitor):
    """Reports each whole packet. One that a reset cuts short is not reported."""

    def build_phase(self) -> None:
        self.ap = uvm_analysis_port("ap", self)
        self.offered: int | None = None  # Set while a packet is under way.

    async def run_phase(self) -> None:
        await _between_resets(self._watch)

    async def _watch(self) -> None:
        port, edge = self.get_parent().port, RisingEdge(dut.clk_i)
        while True:
            self.offered = None
            await edge
            if not port.tvalid.value:
                await RisingEdge(port.tvalid)
            elif dut.rst_ni.value:
                self.ap.write(await self._follow(port, edge))

    async def _follow(self, port: Port, edge: RisingEdge) -> Packet:
        self.offered = first = offered = cycle()
        beats: list[bytes] = []
        gaps, waiting, withdrawn = 0, None, None
        while True:
            beat = None
            if port.tvalid.value:
                beat = _read(port.tdata, port.beat_bytes), bool(port.tlast.value)
            if waiting and beat != waiting:
                withdrawn = withdrawn or cycle()
            waiting = None
            if not beat:
                gaps += 1
            elif not port.tready.value:
                waiting = beat
                if port.into_decoder:  # Only the decoder's own beats have to be watched.
                    await RisingEdge(port.tready)
            else:
                first = first if beats else cycle()
                beats.append(beat[0])
                if beat[1]:
                    stalls = cycle() - offered + 1 - len(beats) - gaps
                    return Packet(b"".join(beats), offered, first, cycle(), gaps, stalls, withdrawn)
            await edge


class StreamDriver(uvm_driver):
    """Queues each item, so that packets can follow with no idle cycle."""

    def build_phase(self) -> None:
        self.port: Port = self.get_parent().port
        self.port.tvalid.value = Immediate(0)
        self.beats: deque[tuple[int, bool]] = deque()
        self.awake = Event()
        self.pauses: Iterator[bool] = repeat(False)
        self.junk: np.random.Generator | None = None  # For tdata and tlast while tvalid is low.

    async def run_phase(self) -> None:
        cocotb.start_soon(_between_resets(self._drive))
        while True:
            item = await self.seq_item_port.get_next_item()
            self.beats += self.port.beats(item.data)
            self.awake.set()
            self.seq_item_port.item_done()

    async def _drive(self) -> None:
        port, edge = self.port, RisingEdge(dut.clk_i)
        port.tvalid.value, valid, last = 0, False, None
        while True:
            await edge
            if valid and not port.tready.value:
                await RisingEdge(port.tready)
                continue
            if (offers := bool(self.beats) and not next(self.pauses)) != valid:
                port.tvalid.value = valid = offers
            if offers:
                port.tdata.value, ends = self.beats.popleft()
                if ends != last:
                    port.tlast.value = last = ends
            elif self.junk:
                junk = int.from_bytes(self.junk.bytes(port.beat_bytes))
                port.tdata.value, port.tlast.value, last = junk, junk & 1, None
            elif not self.beats:
                self.awake.clear()
                await self.awake.wait()


class OutputAgent(uvm_agent):
    """Back-pressure, and a monitor."""

    def build_phase(self) -> None:
        self.port = Port(self.get_name(), into_decoder=False)
        self.port.tready.value = Immediate(1)
        self.monitor = StreamMonitor("monitor", self)
        self.stalling: Task[None] | None = None

    def pause(self, share: float, run: float, waits: bool, rng: np.random.Generator) -> None:
        if self.stalling:
            self.stalling.cancel()
        pauses = (
            (not self.port.tvalid.value for _ in count()) if waits else _pauses(share, run, rng)
        )
        self.stalling = cocotb.start_soon(self._stall(pauses)) if share or waits else None
        self.port.tready.value = 1

    async def _stall(self, pauses: Iterator[bool]) -> None:
        edge = RisingEdge(dut.clk_i)
        for paused in pauses:
            self.port.tready.value = not paused
            await edge


class InputAgent(uvm_agent):
    """A sequencer, a driver and a monitor."""

    def build_phase(self) -> None:
        self.port = Port(self.get_name(), into_decoder=True)
        self.monitor = StreamMonitor("monitor", self)
        self.sequencer = uvm_sequencer("sequencer", self)
        self.driver = StreamDriver("driver", self)

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)

    def pause(self, share: float, run: float, rng: np.random.Generator) -> None:
        self.driver.pauses, self.driver.junk = _pauses(share, run, rng), rng.spawn(1)[0]
        self.driver.awake.set()


class TraceMonitor(uvm_monitor):
    """Reports each trace record as (bytes, cycle). The port has one lane for each valid bit."""

    def build_phase(self) -> None:
        self.ap = uvm_analysis_port("ap", self)

    async def run_phase(self) -> None:
        valids, records, reset_n = dut.trace_valid_o, dut.trace_o, dut.rst_ni
        lanes, edge, change = len(valids), RisingEdge(dut.clk_i), ValueChange(valids)
        size = len(records) // lanes // 8
        while True:
            await edge
            if not (valid := int(valids.value)):
                await change
            elif reset_n.value:
                data = _read(records, lanes * size)
                for lane in range(lanes):
                    if valid >> lane & 1:
                        self.ap.write((data[lane * size : (lane + 1) * size], cycle()))


async def _between_resets(work: Callable[[], Coroutine[Any, Any, None]]) -> None:
    """Start `work` anew whenever a reset begins."""
    while True:
        task = cocotb.start_soon(work())
        await FallingEdge(dut.rst_ni)
        task.cancel()


def _read(signal: Any, size: int) -> bytes:
    """cocotb's own `to_bytes` takes twice as long."""
    return int(str(signal.value), 2).to_bytes(size, "little")


def _pauses(share: float, run: float, rng: np.random.Generator) -> Iterator[bool]:
    while True:
        paused = bool(rng.random() < share)
        yield from [paused] * int(rng.geometric(1 / run))
