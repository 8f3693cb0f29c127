"""The sequencer of an AXI4-Stream source, and its one-packet sequence."""

from cocotb.triggers import Event
from pyuvm import uvm_sequence, uvm_sequencer

from polar_tb.uvm.agents.axis.item import AxisItem


class AxisSequencer(uvm_sequencer):
    def build_phase(self) -> None:
        self.activity = Event()  # Wakes an idle driver.

    async def start_item(self, item: AxisItem) -> None:
        self.activity.set()
        await super().start_item(item)

    async def finish_item(self, item: AxisItem) -> None:
        if not item.aborted:
            await super().finish_item(item)

    def abort_items(self) -> None:
        """End the item that is being driven, and all that wait."""
        export = self.seq_item_export
        while (item := export.current_item or export.try_next_item()[1]) is not None:
            item.aborted = True
            export.item_done()


class AxisPacketSeq(uvm_sequence):
    data = b""

    async def body(self) -> None:
        item = AxisItem.create("packet")
        item.data = self.data
        await self.start_item(item)
        await self.finish_item(item)
