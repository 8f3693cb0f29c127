"""What the flow lends to a command that a top declares for itself."""

from argparse import Namespace
from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

from polar_model.crc import CRCS
from polar_model.error_rate import Config
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.plain import PlainConfig, by_reliability
from polar_tb.native.harness import Harness
from polar_tb.tops import Top


@dataclass(frozen=True)
class Lab:
    top: Top
    args: Namespace
    pool: Executor
    build: Callable[[Mapping[str, str]], Harness]

    def model(self, **changes: object) -> Any:
        """Return the model of the command line's parameters, with `changes` laid over them."""
        return self.top.model(self.top.settings(self._chosen(changes)))

    def harness(self, **changes: object) -> Harness:
        """Return the same for the RTL."""
        return self.build(self._chosen(changes))

    def _chosen(self, changes: Mapping[str, object]) -> dict[str, str]:
        return {**self.args.parameters, **{name: str(value) for name, value in changes.items()}}


def chosen_code(args: Namespace) -> Config:
    """Return the 5G code of LINK, A and G, or the plain one of N, K and CRC."""
    nr, plain = (args.link, args.a, args.g), (args.n, args.k)
    if None not in nr and plain == (None, None) and not args.crc:
        return NrConfig(*nr)
    if None not in plain and nr == (None, None, None):
        crc = next(crc for crc in CRCS if crc.name == (args.crc or "none"))
        return PlainConfig(by_reliability(args.n, args.k, crc))
    raise InputError("a code is needed: all of LINK, A and G, or else N and K with any CRC")
