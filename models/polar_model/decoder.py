"""What a decoder's golden model offers to the testbench and to the flow."""

from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from polar_model.arithmetic import Arithmetic, Reals
from polar_model.code import Check, PolarCode
from polar_model.crc import Bits

Trace = NDArray[Any]  # A structured array, one record a node, laid out like the trace port.


@dataclass(frozen=True)
class Decoded:
    """The final choice among the paths."""

    payload: Bits
    crc_ok: bool
    path: int  # The winner's slot.
    passing: int  # How many live paths pass the CRC.
    metric: float


def choose(info: Bits, metrics: Reals, check: Check, rnti: int) -> Decoded:
    """Return the best path that passes the CRC, or the best of all; ties go to the lowest slot."""
    payloads, holds = check.detach(info, rnti)
    holds &= np.isfinite(metrics)
    path = int(np.lexsort((metrics, ~holds))[0])
    return Decoded(payloads[path], bool(holds[path]), path, int(holds.sum()), metrics[path])


@dataclass(frozen=True)
class Prediction:
    """All that a correct decoder shows for one pair of packets."""

    trace: Trace
    result: bytes
    cycles: int  # From the cycle after the last LLR is stored until the result is valid.
    channel_cycles: int  # How many of those pass before the next frame's LLRs may enter.
    path_metrics: int = 0  # How many the trace holds.
    partial_sums: int = 0


class Decoder(Protocol):
    """A decoder with fixed parameters."""

    @property
    def arithmetic(self) -> Arithmetic: ...

    @property
    def list_size(self) -> int: ...

    @property
    def n_max(self) -> int: ...

    @property
    def max_nodes(self) -> int:
        """How many configuration beats, headers apart, the decoder can queue."""

    @property
    def trace_type(self) -> np.dtype[Any]:
        """One trace record. Fields come in causal order; the first axis of each is the path."""

    def describe(self, record: np.void) -> dict[str, int | str]:
        """Return the position, size and kind of a node, for a failure report."""

    def configure(self, code: PolarCode, frame: int = 0, rnti: int = 0) -> bytes:
        """Return the configuration packet for `code`."""

    def predict(self, config: bytes, llrs: bytes) -> Prediction:
        """Return the response to any configuration packet and LLR packet, legal or not."""

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        """Decode N LLRs that are in quantiser steps, without a trace."""
