"""Seeded makers of frames, and the steps that a scenario is written in."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from polar_model import channel, ports
from polar_model.arithmetic import Reals
from polar_model.code import PolarCode
from polar_model.crc import Bits
from polar_model.decoder import Decoder, OneCode
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.nr.draw import random_config
from polar_model.plain import Config
from polar_tb.tops import Options
from polar_tb.transfer import Transfer

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class Traffic:
    """From now on, the share of cycles in which each port pauses, in runs of mean length `run`.

    From the first such step on, `tdata` and `tlast` are random while `tvalid` is low.
    """

    config: float = 0
    llr: float = 0
    result: float = 0
    run: float = 1
    waits: bool = False  # In place of `result`: tready rises only once tvalid has been seen.


@dataclass(frozen=True)
class Drain:
    """Wait for every result."""


@dataclass(frozen=True)
class Reset:
    """After `delay` cycles, hold reset for `length`. Unfinished frames are dropped."""

    delay: int
    length: int = 1


Step = Transfer | Traffic | Drain | Reset  # Queueing a transfer takes no time.
Scenario = Callable[["Stimulus"], Iterable[Step]]


def by_name(*scenarios: Scenario) -> dict[str, Scenario]:
    return {scenario.__name__: scenario for scenario in scenarios}


class Stimulus:
    """All randomness of one test. The same seed and name give the same frames."""

    def __init__(self, model: Decoder, seed: int, name: str, options: Options | None = None):
        self.model, self.options = model, options or Options()
        self.rng = np.random.default_rng([seed, zlib.crc32(name.encode())])

    def below(self, limit: int) -> int:
        return int(self.rng.integers(limit))

    def pick(self, items: Sequence[_Item]) -> _Item:
        return items[self.below(len(items))]

    def bits(self, count: int) -> Bits:
        return self.rng.integers(0, 2, count, np.uint8)

    def rnti(self) -> int:
        """Every frame gets one, since a decoder has to ignore it where it does not apply."""
        return self.below(1 << 16)

    def fitting(self, codes: Iterable[tuple[str, int, int]]) -> list[NrConfig]:
        """Return those of the (link, A, G) that this build takes."""
        return [nr for nr in (NrConfig(*code) for code in codes) if self.takes(nr)]

    def takes(self, nr: NrConfig) -> bool:
        try:
            self.model.configure(nr.code)
        except InputError:
            return False
        return True

    def random_config(
        self, link: str | None = None, a: int | None = None, g: int | None = None
    ) -> NrConfig:
        """Draw what is left open, among the codes that this build takes if there are any."""
        for _ in range(1000):
            if self.takes(nr := random_config(self.rng, link, a, g)):
                break
        return nr

    def any_code(
        self, link: str | None = None, a: int | None = None, g: int | None = None
    ) -> Config:
        """Return the code of a build that has only one, and else a random one of 5G."""
        if isinstance(self.model, OneCode):
            return self.model.config
        return self.random_config(link, a, g)

    def noisy(self, nr: Config, margin_db: float = 0, rnti_error: int = 0) -> list[Transfer]:
        """Send a random payload at `margin_db` above the code's threshold."""
        return self.at_snr(nr, channel.threshold_db(nr.k, nr.e) + margin_db, rnti_error)

    def at_snr(self, nr: Config, esn0_db: float, rnti_error: int = 0) -> list[Transfer]:
        rnti = self.rnti()
        received = channel.awgn(nr.encode(self.bits(nr.a), rnti ^ rnti_error), esn0_db, self.rng)
        rules = self.model.arithmetic
        rows = rules.quantise(nr.recover(received) * rules.steps_for(nr.k, nr.n))
        return [self.shaped(nr, row, rnti) for row in rows]

    def clean(self, nr: Config) -> list[Transfer]:
        """Send a random payload with no noise. It has to come out again."""
        payload, rnti, rules = self.bits(nr.a), self.rnti(), self.model.arithmetic
        sizes = self.rng.integers(1, int(rules.llr_max) + 1, nr.g).astype(float)
        rows = rules.quantise(nr.recover(sizes * (1.0 - 2.0 * nr.encode(payload, rnti))))
        config = self.model.configure(nr.code, rnti=rnti)
        return [
            Transfer(config, ports.pack_llrs(row), _of_5g(nr), rnti, part)
            for row, part in zip(rows, nr.split(payload), strict=True)
        ]

    def shaped(self, nr: Config, llrs: Reals, rnti: int = 0) -> Transfer:
        """Put any N values on the LLR port."""
        config = self.model.configure(nr.code, rnti=rnti)
        return Transfer(config, ports.pack_llrs(llrs), _of_5g(nr), rnti)

    def plain(self, code: PolarCode, margin_db: float | None) -> Transfer:
        """Send a code that is not 5G's. With no margin there is no noise, and it has to decode."""
        payload, rules = self.bits(code.payload_bits), self.model.arithmetic
        coded, config = code.encode(payload), self.model.configure(code, rnti=self.rnti())
        if margin_db is None:
            return Transfer(config, ports.pack_llrs(3 - 6.0 * coded), must_decode=payload)
        received = channel.awgn(coded, channel.threshold_db(code.k, code.n) + margin_db, self.rng)
        llrs = rules.quantise(received * rules.steps_for(code.k, code.n))
        return Transfer(config, ports.pack_llrs(llrs))


def _of_5g(config: Config) -> NrConfig | None:
    return config if isinstance(config, NrConfig) else None
