"""Codes of other tools that pass for those of TS 38.212 and are not.

They serve only to tell a user why frames fail.
"""

from functools import cached_property

import numpy as np

from polar_model.code import FROZEN, INFO, MAX_N, SHORTENED, Check, PolarCode
from polar_model.nr import construction
from polar_model.nr.config import NrConfig


class WithoutOnes(NrConfig):
    """The CRC covers the payload alone, as in MATLAB's example of polar coding."""

    @property
    def check(self) -> Check:
        own = super().check
        return Check(own.crc, own.interleaved)


class Sionna(WithoutOnes):
    """As `Polar5GEncoder` of Sionna 2.2 codes it.

    It has no padding, parity-check bits or segments, takes N up to 1024 on the downlink too, and
    freezes other leaves when it punctures.
    """

    @staticmethod
    def takes(config: NrConfig) -> bool:
        return config.a <= 1013 and config.g <= {"dl": 576, "ul": 1088}.get(config.link, 0)

    @property
    def segments(self) -> int:
        return 1

    @cached_property
    def k(self) -> int:
        return self.a + self.check.crc.length

    @cached_property
    def n(self) -> int:
        return construction.mother_length(self.k, self.e, MAX_N)

    @cached_property
    def code(self) -> PolarCode:
        n, e = self.n, self.e
        roles, barred = np.full(n, FROZEN, np.uint8), np.zeros(n, np.bool_)
        if self.mode == "puncturing":
            barred[construction.subblock_pattern(-(-(n - e) // 32) * 32)[: n - e]] = True
            quarters = 3 * n - 2 * e if 4 * e >= 3 * n else 9 * n // 4 - e
            barred[: (quarters - 1) // 4] = True
        elif self.mode == "shortening":
            barred[construction.subblock_pattern(n)[e:]] = True
            roles[barred] = SHORTENED
        order = construction.reliability_order(n)
        roles[order[~barred[order]][-self.k :]] = INFO
        return PolarCode(roles.tobytes(), self.check)
