"""Seeded makers of frames. A scenario is a generator of steps that is given one."""

import zlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from polar_model import channel
from polar_model.channel import BPSK_AWGN, Channel
from polar_model.code import SHORTENED, PolarCode
from polar_model.decoding import host, stock
from polar_model.decoding.decoder import Decoder, codes_of, lacks_of
from polar_model.errors import InputError, NotApplicable
from polar_model.nr.codes import ALL, Codes
from polar_model.nr.config import PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.nr.draw import random_config
from polar_model.nr.plain import Config, PlainConfig, by_reliability
from polar_model.protocol import packets
from polar_model.util.arrays import Bits, Reals
from polar_model.util.names import CHANNELS, MODULATIONS
from polar_tb.core.frame import Frame, Truth
from polar_tb.core.no_model import has_model
from polar_tb.core.options import StimulusOptions
from polar_tb.core.steps import Step

_Item = TypeVar("_Item")


Scenario = Callable[["Stimulus"], Iterable[Step]]


def by_name(*scenarios: Scenario) -> dict[str, Scenario]:
    return {scenario.__name__: scenario for scenario in scenarios}


class Stimulus:
    """All randomness of one test. The same seed and name give the same frames."""

    thorough = False  # Set by the soak test, in which a scenario can afford many more frames.

    def __init__(
        self, model: Decoder, seed: int, name: str, options: StimulusOptions | None = None
    ):
        self.model, self.options = model, options or StimulusOptions()
        self.rng = np.random.default_rng([seed, zlib.crc32(name.encode())])

    @cached_property
    def codes(self) -> Codes:
        return codes_of(self.model)

    @property
    def has_model(self) -> bool:
        return has_model(self.model)

    @property
    def refuses(self) -> bool:
        """The decoder answers an illegal packet with a status."""
        return len(self.model.statuses) > 1

    def need(self, condition: object, otherwise: str) -> None:
        """Call it before the first frame of a test that does not apply to every decoder."""
        if not condition:
            raise NotApplicable(otherwise)

    def need_model(self) -> None:
        self.need(self.has_model, "it needs a golden model, and CHECK=behaviour has none")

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

    def some(self, codes: Iterable[tuple[str, int, int]]) -> Sequence[Config]:
        """Like `fitting`, but if the decoder takes none of them, some short ones that it does."""
        return self.fitting(codes) or self.shortest()

    def fit(self, nr: Config) -> Config:
        """Return that code or, if the declaration rules it out, a short one in its place."""
        return nr if self.codes == ALL or self.takes(nr) else self.shortest()[0]

    def shortest(self) -> list[Config]:
        """Return one of the decoder's shortest codes for each kind of CRC."""
        examples = reversed([*filter(self.takes, self.codes.examples())])
        return sorted({one.code.check: one for one in examples}.values(), key=lambda one: one.n)

    def takes(self, nr: Config) -> bool:
        if not self.codes.takes(nr):
            return False
        try:
            host.configuration(self.model, nr)
        except InputError:
            return False
        return True

    def is_defined(self, frame: Frame) -> bool:
        """Tell whether the decoder is due to refuse it, or else surely takes its code."""
        if self.codes == ALL or host.recovering(self.model):
            return True
        return bool(getattr(self.model, "status", lambda *_: None)(frame.config, frame.llrs))

    def random_config(
        self, link: str | None = None, a: int | None = None, g: int | None = None
    ) -> NrConfig:
        """Draw what is left open, among the codes that this build takes if there are any."""
        near = [] if self.codes == ALL or a or g else self._examples_of_5g(link)
        for _ in range(10 if near else 1000):
            if self.takes(nr := random_config(self.rng, link, a, g)):
                return nr
        return self._drawn_near(self.pick(near)) if near else nr

    def _examples_of_5g(self, link: str | None) -> list[NrConfig]:
        examples = (one for one in self.codes.examples() if isinstance(one, NrConfig))
        return [one for one in examples if link in (None, one.link)]

    def _drawn_near(self, example: NrConfig) -> NrConfig:
        """A decoder may take too few codes for a draw among all to find one."""
        link, n = example.link, example.n
        for _ in range(100):
            a, g = self.pick(PAYLOAD_RANGE[link][:n]), n // 2 + self.below(2 * n)
            if g in coded_range(link, a) and self.takes(nr := NrConfig(link, a, g)):
                return nr
        return example

    def any_code(
        self, link: str | None = None, a: int | None = None, g: int | None = None
    ) -> Config:
        """Return a random code of 5G or, for a decoder that does not take those, one of its own."""
        if only := self.codes.only:
            return self.pick(only) if only[1:] else only[0]
        if self.codes == ALL or self.codes.has_5g:
            return self.random_config(link, a, g)
        like = self.pick(self.codes.examples()).code
        k = like.check.crc.length + 1 + self.below(like.n - like.check.crc.length)
        return PlainConfig(by_reliability(like.n, k, like.check.crc))

    def named_code(self, link: str | None, a: int | None, g: int | None) -> Config:
        """Like `any_code`, but refuse what the user has named if the declaration rules it out."""
        named = {name: value for name, value in {"link": link, "a": a, "g": g}.items() if value}
        if self.codes == ALL or not named:
            return self.any_code(link, a, g)
        for config in self.codes.only or [self.any_code(link, a, g)]:
            if self.takes(config) and all(getattr(config, n, 0) == v for n, v in named.items()):
                return config
        wanted = " ".join(f"{name.upper()}={value}" for name, value in named.items())
        raise InputError(f"the decoder takes no code with {wanted}, only {self.codes}")

    def any_channel(self, modulation: str | None = None, fading: str | None = None) -> Channel:
        """Draw what is left open."""
        return Channel(modulation or self.pick(MODULATIONS), fading or self.pick(CHANNELS))

    def noisy(
        self, nr: Config, margin_db: float = 0, rnti_error: int = 0, over: Channel = BPSK_AWGN
    ) -> list[Frame]:
        """Send a random payload at `margin_db` above the code's threshold."""
        esn0_db = channel.threshold_db(nr.k, nr.e, over) + margin_db
        return self.at_snr(nr, esn0_db, rnti_error, over=over)

    def at_snr(
        self,
        nr: Config,
        esn0_db: float,
        rnti_error: int = 0,
        payload: Bits | None = None,
        rnti: int | None = None,
        over: Channel = BPSK_AWGN,
    ) -> list[Frame]:
        rnti = self.rnti() if rnti is None else rnti
        payload = self.bits(nr.a) if payload is None else payload
        received = over.send(nr.encode(payload, rnti ^ rnti_error), esn0_db, self.rng)
        return self.as_received(nr, received, payload, rnti)

    def as_received(self, nr: Config, received: Reals, payload: Bits, rnti: int) -> list[Frame]:
        """Send the true LLRs that have come of this payload."""
        rows = host.port_llrs(self.model, nr, received, self.model.arithmetic.steps_for(nr.k, nr.n))
        frames = [self.on_the_port(nr, row, rnti) for row in rows]
        if self.has_model:
            return frames
        # Under a wrong RNTI the sent payload is no false alarm: a list may hold its mended word.
        truths = map(Truth, host.payloads(self.model, nr, payload))
        return [replace(one, truth=truth) for one, truth in zip(frames, truths, strict=True)]

    def clean(
        self, nr: Config, payload: Bits | None = None, rnti: int | None = None
    ) -> list[Frame]:
        """Send a payload with no noise. It has to come out again."""
        payload = self.bits(nr.a) if payload is None else payload
        rnti = nr.decoder_rnti(self.rnti() if rnti is None else rnti)
        rows = self.noiseless_rows(nr, nr.encode(payload, rnti))
        parts = zip(rows, host.payloads(self.model, nr, payload), strict=True)
        return [self.on_the_port(nr, row, rnti, part) for row, part in parts]

    def noiseless_rows(self, nr: Config, coded: Bits) -> Reals:
        """Return each LLR packet's values for these bits, with the right signs and random sizes."""
        sizes = self.rng.integers(1, int(self.model.arithmetic.llr_max) + 1, nr.g).astype(float)
        return host.port_llrs(self.model, nr, sizes * (1.0 - 2.0 * coded))

    def corrupted(self, nr: Config, info: Bits, rnti: int) -> list[Frame]:
        """Send information bits with no noise, if every correct decoder has to flag their CRC."""
        code = nr.code
        payload, holds = code.check.detach(info, rnti)
        llrs = 1.0 - 2.0 * code.encode_info(info)
        llrs[code.roles == SHORTENED] = self.model.arithmetic.llr_max
        if holds or self._may_mend(code, llrs, payload, rnti):
            return []
        flagged = host.mother_payload(self.model, nr, payload)
        return [replace(self.shaped(nr, llrs, rnti), must_flag=flagged)]

    def _may_mend(self, code: PolarCode, llrs: Reals, payload: Bits, rnti: int) -> bool:
        """A list may hold the payload with a right CRC. Only a metric tells that from a bug."""
        if (paths := self.model.list_size) == 1 or "path_metric" not in lacks_of(self.model):
            return False
        cost = np.abs(llrs)[(llrs < 0) != code.encode(payload, rnti)].sum()
        return bool(cost < 2 * stock.reference(4 * paths).final_list(code, llrs)[1].max())

    def shaped(self, nr: Config, llrs: Reals, rnti: int = 0) -> Frame:
        """Give any N values to the bits of the mother code."""
        return self.on_the_port(nr, host.mother_llrs(self.model, nr, llrs), rnti)

    def on_the_port(
        self, nr: Config, llrs: Reals, rnti: int = 0, must_decode: Bits | None = None
    ) -> Frame:
        """Send these very values as the LLR packet."""
        config = host.configuration(self.model, nr, rnti := nr.decoder_rnti(rnti))
        whole = bool(host.recovering(self.model))
        return Frame(config, packets.pack_llrs(llrs), _of_5g(nr), rnti, must_decode, whole=whole)

    def plain(self, code: PolarCode, margin_db: float | None) -> Frame:
        """Send a code that is not 5G's. With no margin there is no noise, and it has to decode."""
        payload, rules = self.bits(code.payload_bits), self.model.arithmetic
        coded, config = code.encode(payload), self.model.configure(code, rnti=self.rnti())
        if margin_db is None:
            return Frame(config, packets.pack_llrs(3 - 6.0 * coded), must_decode=payload)
        received = channel.awgn(coded, channel.threshold_db(code.k, code.n) + margin_db, self.rng)
        llrs = rules.quantise(received * rules.steps_for(code.k, code.n))
        return Frame(config, packets.pack_llrs(llrs))


def _of_5g(config: Config) -> NrConfig | None:
    return config if isinstance(config, NrConfig) else None
