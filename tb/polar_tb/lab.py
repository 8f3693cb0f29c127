"""What the flow lends to a top's own commands, and to the measuring of its paper's claims."""

from argparse import Namespace
from concurrent.futures import Executor
from pathlib import Path
from typing import Any, Protocol

from polar_model.code import PolarCode
from polar_model.crc import crc_named
from polar_model.errors import InputError
from polar_model.frozen_file import read_frozen
from polar_model.nr.config import NrConfig
from polar_model.plain import Config, PlainConfig, by_reliability
from polar_tb.native.harness import Harness
from polar_tb.tops import Design, Top


class Lab(Protocol):
    """Keywords are the top's parameters, laid over those of the command line."""

    top: Top
    args: Namespace
    pool: Executor
    cores: int

    def model(self, **changes: object) -> Any: ...

    def harness(self, **changes: object) -> Harness: ...

    def hold(self, path: Path) -> Path:
        """Make the folder of a result, and keep other runs from it until the command ends."""

    def sources(self) -> dict[str, bytes]:
        """Return the RTL."""

    def reaches(
        self,
        label: str,
        config: Config,
        fer: float = 1e-3,
        floating: bool = False,
        **changes: object,
    ) -> float:
        """Return the Eb/N0 at which the model reaches `fer`. Its curve is kept for a plot."""

    def area(self, top: str = "", **changes: object) -> int:
        """Return the transistors of this top or of another, memories included."""

    def synthesise(self, design: Design) -> dict[str, Any]:
        """Return the figures of `polardv synth`."""

    def bits(self, **changes: object) -> dict[str, int]:
        """Return the figures of `polardv storage`."""


def chosen_code(args: Namespace) -> Config:
    """Return the 5G code of LINK, A and G, or the plain one of N, CRC and K or FROZEN."""
    nr, frozen = (args.link, args.a, args.g), vars(args).get("frozen")
    if None not in nr and (args.n, args.k, args.crc, frozen) == (None,) * 4:
        return NrConfig(*nr)
    if args.n and bool(args.k) != bool(frozen) and nr == (None,) * 3:
        crc = crc_named(args.crc or "none")
        if frozen:
            return PlainConfig(PolarCode.plain(args.n, read_frozen(frozen, args.n), crc))
        return PlainConfig(by_reliability(args.n, args.k, crc))
    sizes = "either K or FROZEN," if "frozen" in args else "K"
    raise InputError(f"a code is needed: all of LINK, A and G, or else N and {sizes} with any CRC")
