"""What an AXI4-Stream driver sends."""

from collections.abc import Iterator

from pyuvm import uvm_sequence_item


class AxisItem(uvm_sequence_item):
    """One packet. It is done when its last beat has been taken, or a reset has aborted it."""

    data = b""
    aborted = False

    def beats(self, size: int) -> Iterator[tuple[int, bool]]:
        """Yield `tdata` and `tlast` for each `size` bytes."""
        for at in range(0, len(self.data), size):
            yield int.from_bytes(self.data[at : at + size], "little"), at + size >= len(self.data)
