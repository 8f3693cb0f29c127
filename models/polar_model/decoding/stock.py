"""The stock models, for a decoder that does just what the textbook says."""

from dataclasses import dataclass
from functools import partial
from itertools import chain
from math import inf

import numpy as np

from polar_model.arithmetic import FLOATING, Arithmetic
from polar_model.code import INFO, PolarCode
from polar_model.decoding import leaf_list, ties
from polar_model.decoding.decoder import Decoded, choose
from polar_model.decoding.frame_decoder import FrameDecoder
from polar_model.errors import InputError
from polar_model.protocol import leaves_packet, packets
from polar_model.util.arrays import Bits, Reals

MOST_PATHS = 128
_LISTS = 8, 100, 2000  # How many ways to break the ties are followed at once, in each try.
# They depend on how a decoder orders its paths and normalises its metrics.
UNMODELLED = "path", "passing", "path_metric", "attempt", "overflow"


@dataclass(frozen=True)
class ListDecoder(FrameDecoder):
    """`arithmetic` is that of the channel's LLRs. `list_model` and `sc_model` make one."""

    inner_max: float = inf  # At which g saturates,
    metric_max: float = inf  # and a metric.
    crc_aided: bool = True  # The best path whose CRC holds wins, and not the best of all.

    def decode(self, code: PolarCode, llr: Reals, rnti: int = 0) -> Decoded:
        info, metrics = self.final_list(code, llr)
        kept = slice(None) if self.crc_aided else [metrics.argmin()]
        found = choose(info[kept], metrics[kept], code.check, rnti)
        return Decoded(found.payload, found.crc_ok, 0, 0, 0)

    def final_list(self, code: PolarCode, llr: Reals) -> tuple[Bits, Reals]:
        """Return the information bits and the metric of each path; inf where there is none."""
        channel, roles = self._inputs(code, llr)
        bits, metrics = leaf_list.decode(channel, roles, self.list_size, *self._limits)
        return bits[:, roles == INFO], metrics

    def excuses(self, config: bytes, llrs: bytes, result: bytes) -> bool:
        """Tell whether a way to break the ties is found that leads to this result."""
        header, _, code = leaves_packet.unpack(config, self.n_max, 1)
        fields, payload = packets.unpack_result(result)
        if fields["status"] or len(payload) != code.payload_bits:
            return False
        channel, roles = self._inputs(code, packets.unpack_llrs(llrs, code.n))
        wanted, has_flag = np.full(len(roles), -1, np.int8), "crc_ok" not in self.lacks
        wanted[code.check.payload_of(np.flatnonzero(roles == INFO))] = payload
        if has_flag and fields["crc_ok"]:
            wanted[roles == INFO] = code.check.attach(payload, header.rnti)
        search = partial(ties.final_lists, channel, roles, self.list_size, self._limits, wanted)
        for bits, metrics in chain.from_iterable(map(search, _LISTS)):
            payloads, holds = code.check.detach(bits[:, roles == INFO], header.rnti)
            rivals = holds if self.crc_aided and holds.any() else np.ones_like(holds)
            winners = rivals & (metrics == metrics[rivals].min())
            flagged = (holds == bool(fields["crc_ok"])) | (not has_flag)
            if (winners & flagged & (payloads == payload).all(axis=1)).any():
                return True
        return False

    @property
    def _limits(self) -> tuple[float, float]:
        return (self.inner_max, self.metric_max) if self.arithmetic.fixed_point else (inf, inf)

    def _inputs(self, code: PolarCode, llr: Reals) -> tuple[Reals, Bits]:
        code.check_llrs(llr)
        n = self.codes.length(code)
        return self.arithmetic.quantise(np.array(llr[:n], np.float64)), code.roles[:n].copy()


def list_model(
    list_size: int,
    channel_bits: int = 6,
    llr_bits: int | None = None,
    metric_bits: int | None = None,
    crc_aided: bool = True,
) -> ListDecoder:
    """Return CRC-aided list decoding. A width that is left out is one that never saturates.

    LLRs of b bits run to ±(2**(b - 1) - 1). Metrics are not normalised.
    """
    if not 1 <= list_size <= MOST_PATHS:
        raise InputError(f"the list size must be 1 to {MOST_PATHS}, got {list_size}")
    if not 2 <= channel_bits <= min(llr_bits or 8, 8):
        raise InputError(f"channel_bits must be 2 to 8 and at most llr_bits, got {channel_bits}")
    return ListDecoder(
        Arithmetic.fixed(channel_bits, channel_bits),
        list_size,
        inner_max=2.0 ** (llr_bits - 1) - 1 if llr_bits else inf,
        metric_max=2.0**metric_bits - 1 if metric_bits and list_size > 1 else inf,
        crc_aided=crc_aided,
        lacks=UNMODELLED,
    )


def sc_model(channel_bits: int = 6, llr_bits: int | None = None) -> ListDecoder:
    """Return successive cancellation."""
    return list_model(1, channel_bits, llr_bits)


def reference(list_size: int, crc_aided: bool = True) -> ListDecoder:
    """Return the decoder in floating point that others' error rates are held against."""
    return ListDecoder(FLOATING, list_size, crc_aided=crc_aided)
