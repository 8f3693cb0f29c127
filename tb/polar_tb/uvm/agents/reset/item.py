"""One reset, as it is asked for or as it was seen."""

from pyuvm import uvm_sequence, uvm_sequence_item


class ResetItem(uvm_sequence_item):
    delay = 1  # Rising edges before it is asserted,
    length = 1  # and while it is.
    hold = False  # The host learns of it only at its first edge.
    is_first = False  # Of one that was seen: it follows power-up,
    cycle = 0  # and the first cycle that it is asserted in.


class ResetSeq(uvm_sequence):
    delay, length, hold = 1, 1, False

    async def body(self) -> None:
        item = ResetItem.create("reset")
        item.delay, item.length, item.hold = self.delay, self.length, self.hold
        await self.start_item(item)
        await self.finish_item(item)
