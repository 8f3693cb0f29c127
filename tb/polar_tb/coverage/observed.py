"""What covergroups sample."""

from dataclasses import dataclass
from functools import cached_property

from polar_model.decoding.decoder import Trace
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets


@dataclass(frozen=True)
class ObservedFrame:
    """What the monitors saw of one frame."""

    config: bytes
    llrs: bytes
    trace: Trace
    result: bytes
    pauses: tuple[str, ...]  # Those of PAUSES that happened.
    nr: NrConfig | None  # Known only from the stimulus: the ports do not show rate matching.
    decoded_as_sent: bool  # It was noiseless, and its payload was checked.
    cycles: int  # Between its start and its result.
    overlapped: bool  # It had arrived when the frame before it left.
    overtook: int  # Earlier frames that were still open when it left.
    previous: "ObservedFrame | None"  # The frame that left before it.
    arrived: int  # The cycle of its last LLR beat,
    held: int  # and for how many cycles its LLRs were held back.

    @cached_property
    def verdict(self) -> dict[str, int]:
        return packets.result_fields(self.result)

    @cached_property
    def words(self) -> list[int]:
        """The beats of the configuration."""
        return packets.to_words(self.config)

    @cached_property
    def decoded(self) -> bool:
        return self.verdict["status"] == packets.Status.OK
