"""The code that a command is given."""

from dataclasses import dataclass

from polar_flow.util import say
from polar_model.code import PolarCode
from polar_model.crc import crc_named
from polar_model.errors import InputError
from polar_model.formats.frozen_set import doubts, read_frozen
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig, by_reliability


@dataclass(frozen=True)
class CodeChoice:
    link: str | None = None
    a: int | None = None
    g: int | None = None
    n: int | None = None
    k: int | None = None
    crc: str | None = None
    frozen: str | None = None
    frozen_as: str | None = None

    def config(self) -> Config:
        """Return the 5G code of LINK, A and G, or the plain one of N, CRC and K or FROZEN."""
        if self.link and self.a is not None and self.g is not None:
            if self == CodeChoice(self.link, self.a, self.g):
                return NrConfig(self.link, self.a, self.g)
        elif self.n and (self.link, self.a, self.g) == (None,) * 3:
            crc = crc_named(self.crc or "none")
            if self.frozen:
                frozen = read_frozen(self.frozen, self.n, self.frozen_as or "list", self.k)
                code = PolarCode.plain(self.n, frozen, crc)
                for doubt in doubts(self.frozen, code):
                    say(f"polardv: warning: {doubt}")
                return PlainConfig(code)
            if self.k and not self.frozen_as:
                return PlainConfig(by_reliability(self.n, self.k, crc))
        raise InputError(
            "a code is needed: give LINK, A and G for a 5G code, "
            "or N with K or FROZEN (and optionally CRC) for a plain code"
        )
