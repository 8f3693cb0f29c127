"""What the flow lends to a command that a top declares for itself."""

from argparse import Namespace
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

from polar_model.code import PolarCode
from polar_model.crc import CRCS
from polar_model.errors import InputError
from polar_model.frozen_file import read_frozen
from polar_model.nr.config import NrConfig
from polar_model.plain import Config, PlainConfig, by_reliability
from polar_tb.native.harness import Harness
from polar_tb.tops import Design, Top


@dataclass(frozen=True)
class Lab:
    top: Top
    args: Namespace
    pool: Executor
    build: Callable[[Mapping[str, str]], Harness]
    synthesise: Callable[[Design], dict[str, Any]]  # Returns the figures of `polardv synth`.
    sources: Callable[[], dict[str, bytes]]  # Of the RTL, for the command line's parameters.

    def model(self, **changes: object) -> Any:
        """Return the model of the command line's parameters, with `changes` laid over them."""
        return self.top.model(self.top.settings(self._chosen(changes)))

    def harness(self, **changes: object) -> Harness:
        """Return the same for the RTL."""
        return self.build(self._chosen(changes))

    def _chosen(self, changes: Mapping[str, object]) -> dict[str, str]:
        return {**self.args.parameters, **{name: str(value) for name, value in changes.items()}}


def chosen_code(args: Namespace) -> Config:
    """Return the 5G code of LINK, A and G, or the plain one of N, CRC and K or FROZEN."""
    nr, frozen = (args.link, args.a, args.g), vars(args).get("frozen")
    if None not in nr and (args.n, args.k, args.crc, frozen) == (None,) * 4:
        return NrConfig(*nr)
    if args.n and bool(args.k) != bool(frozen) and nr == (None,) * 3:
        crc = next(crc for crc in CRCS if crc.name == (args.crc or "none"))
        if frozen:
            return PlainConfig(PolarCode.plain(args.n, read_frozen(frozen, args.n), crc))
        return PlainConfig(by_reliability(args.n, args.k, crc))
    sizes = "either K or FROZEN," if "frozen" in args else "K"
    raise InputError(f"a code is needed: all of LINK, A and G, or else N and {sizes} with any CRC")
