"""Agents for the three AXI4-Stream ports. cocotbext-axi drives; passive monitors report."""

import logging
from collections.abc import Iterator
from typing import Any

import cocotb
import numpy as np
from cocotb.triggers import FallingEdge, RisingEdge, ValueChange
from cocotbext.axi import AxiStreamBus, AxiStreamSink, AxiStreamSource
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
        names = {name: f"{prefix}_{name}_{forward}" for name in ("tdata", "tvalid", "tlast")}
        names["tready"] = f"{prefix}_tready_{back}"
        kind = type("PortBus", (AxiStreamBus,), {"_signals": names, "_optional_signals": []})
        self.bus = kind(dut, case_insensitive=False)

    def attach(self, kind: Any) -> Any:
        logging.getLogger(f"cocotb.{dut._name}").setLevel(logging.ERROR)
        return kind(self.bus, dut.clk_i, dut.rst_ni, reset_active_level=False)


class StreamMonitor(uvm_monitor):
    """Reports each whole packet. One that a reset cuts short is not reported."""

    def build_phase(self) -> None:
        self.ap = uvm_analysis_port("ap", self)
        self.offered: int | None = None  # Set while a packet is under way.

    async def run_phase(self) -> None:
        bus, edge = self.get_parent().port.bus, RisingEdge(dut.clk_i)
        while True:
            await edge
            if not bus.tvalid.value:
                await RisingEdge(bus.tvalid)
            elif dut.rst_ni.value:
                await self._follow(bus, edge)
                self.offered = None

    async def _follow(self, bus: Any, edge: RisingEdge) -> None:
        self.offered = first = cycle()
        beats: list[bytes] = []
        gaps = stalls = 0
        waiting = withdrawn = None
        while dut.rst_ni.value:
            beat = (bus.tdata.value, bool(bus.tlast.value)) if bus.tvalid.value else None
            if waiting and beat != waiting:
                withdrawn = withdrawn or cycle()
            waiting = None
            if not beat:
                gaps += 1
            elif not bus.tready.value:
                stalls, waiting = stalls + 1, beat
            else:
                first = first if beats else cycle()
                beats.append(beat[0].to_bytes(byteorder="little"))
                if beat[1]:
                    data, times = b"".join(beats), (self.offered, first, cycle())
                    self.ap.write(Packet(data, *times, gaps, stalls, withdrawn))
                    return
            await edge


class StreamDriver(uvm_driver):
    """Queues each item on the source, so that packets can follow with no idle cycle."""

    async def run_phase(self) -> None:
        while True:
            item = await self.seq_item_port.get_next_item()
            self.get_parent().stream.send_nowait(item.data)
            self.seq_item_port.item_done()


class StreamAgent(uvm_agent):
    """The agent of an output port: a sink with back-pressure, and a monitor."""

    into_decoder = False

    def build_phase(self) -> None:
        self.port = Port(self.get_name(), self.into_decoder)
        self.stream = self.port.attach(AxiStreamSource if self.into_decoder else AxiStreamSink)
        self.monitor = StreamMonitor("monitor", self)

    def pause(self, share: float, run: float, rng: np.random.Generator) -> None:
        self.stream.set_pause_generator(_pauses(share, run, rng) if share else None)
        self.stream.pause = False


class InputAgent(StreamAgent):
    """The agent of an input port: a sequencer, a driver and a source, and a monitor."""

    into_decoder = True

    def build_phase(self) -> None:
        super().build_phase()
        self.sequencer = uvm_sequencer("sequencer", self)
        self.driver = StreamDriver("driver", self)
        self.scrambling = False

    def pause(self, share: float, run: float, rng: np.random.Generator) -> None:
        super().pause(share, run, rng)
        if not self.scrambling:
            self.scrambling = True
            cocotb.start_soon(self._scramble(rng.spawn(1)[0]))

    async def _scramble(self, rng: np.random.Generator) -> None:
        """While tvalid is low the other signals mean nothing, so they may be anything."""
        bus = self.port.bus
        while True:
            await FallingEdge(dut.clk_i)
            if not bus.tvalid.value:
                junk = int.from_bytes(rng.bytes(len(bus.tdata) // 8))
                bus.tdata.value, bus.tlast.value = junk, junk & 1

    def connect_phase(self) -> None:
        self.driver.seq_item_port.connect(self.sequencer.seq_item_export)


class TraceMonitor(uvm_monitor):
    """Reports each trace record as (bytes, cycle). The port has one lane for each valid bit."""

    def build_phase(self) -> None:
        self.ap = uvm_analysis_port("ap", self)

    async def run_phase(self) -> None:
        lanes, edge = len(dut.trace_valid_o), RisingEdge(dut.clk_i)
        size = len(dut.trace_o) // lanes // 8
        while True:
            await edge
            if not (valid := int(dut.trace_valid_o.value)):
                await ValueChange(dut.trace_valid_o)
            elif dut.rst_ni.value:
                data = dut.trace_o.value.to_bytes(byteorder="little")
                for lane in range(lanes):
                    if valid >> lane & 1:
                        self.ap.write((data[lane * size : (lane + 1) * size], cycle()))


def _pauses(share: float, run: float, rng: np.random.Generator) -> Iterator[bool]:
    while True:
        paused = bool(rng.random() < share)
        yield from [paused] * int(rng.geometric(1 / run))
