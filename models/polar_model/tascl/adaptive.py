"""The baselines: A-SCL and simplified A-SCL (algorithm 1), in floating point and with all forks."""

from functools import cache

from polar_model.arithmetic import FLOATING
from polar_model.code import PolarCode
from polar_model.decoding.decoder import Decoded
from polar_model.sr_core.model import SrCore
from polar_model.util.arrays import Reals


def decode(
    code: PolarCode, llr: Reals, largest: int = 32, simplified: bool = False
) -> tuple[Decoded, int]:
    """Grow the list until a CRC holds. Return the result and the list size that gave it."""
    size = 1
    while not (decoded := _list_decoder(size).decode(code, llr)).crc_ok and size < largest:
        size = largest if simplified else 2 * size
    return decoded, size


@cache
def _list_decoder(size: int) -> SrCore:
    return SrCore(size, 2, fork_limits=(size - 1, size - 1, size - 1), arithmetic=FLOATING)
