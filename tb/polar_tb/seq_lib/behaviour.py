"""The tests that CHECK=behaviour adds. What they send has a right answer that needs no model."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from itertools import product
from typing import cast

import numpy as np

from polar_model import channel
from polar_model.code import FROZEN, SHORTENED, PolarCode
from polar_model.crc import CRCS
from polar_model.decoding import host, stock
from polar_model.decoding.decoder import lacks_of
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig, by_reliability
from polar_model.util.arrays import Bits, Reals
from polar_tb.core.frame import Truth
from polar_tb.core.no_model import NoModel
from polar_tb.core.steps import Drain, Reset, StallConfig, Step
from polar_tb.seq_lib.common import SHORT, least_crc_errors_of
from polar_tb.seq_lib.random_codes import random_code
from polar_tb.seq_lib.stimulus import Scenario, Stimulus, by_name

RATE_FRAMES, _PILOTS = 600, 32
# Parity-check bits, both links, shortening, puncturing, and nodes of every size.
_MEASURED = [
    ("ul", 16, 64), ("ul", 40, 100), ("dl", 30, 108), ("ul", 84, 128), ("ul", 60, 200),
    ("ul", 160, 240),
]  # fmt: skip


def noiseless(make: Stimulus) -> Iterator[Step]:
    """Words with no noise, in LLRs of any size, of the least and of the greatest; on any leaves."""
    top = int(make.model.arithmetic.llr_max)
    for _ in range(30):
        yield from make.clean(make.any_code())
    codes = [make.any_code() for _ in range(6)]
    for n in (32, 64, 128, 256) * 10 * make.codes.plain * (not make.codes.only):
        drawn = random_code(make, n, parity=make.codes.parity_checks and not make.below(4))
        leaves = drawn.leaves.replace(bytes([SHORTENED]), bytes([FROZEN]))
        codes += filter(make.takes, [PlainConfig(PolarCode(leaves, drawn.check))])
    for config, (least, most) in product(codes, ((1, 1), (1, top), (top, top))):
        payload, rnti = make.bits(config.code.payload_bits), config.decoder_rnti(make.rnti())
        sizes = make.rng.integers(least, most + 1, config.n)
        sizes[config.code.roles == SHORTENED] = top
        signs = 1.0 - 2.0 * config.code.encode(payload, rnti)
        sent = host.mother_payload(make.model, config, payload)
        yield replace(make.shaped(config, signs * sizes.astype(float), rnti), must_decode=sent)


def corrupted_crc(make: Stimulus) -> Iterator[Step]:
    """Noiseless words whose CRC is wrong by a remainder of one bit, and by a random one."""
    make.need("crc_ok" not in lacks_of(make.model), "its result has no crc_ok")
    configs: list[Config] = [PlainConfig(by_reliability(64, 44, crc)) for crc in CRCS[1:]]
    configs += [NrConfig("ul", 14, 32), NrConfig("ul", 40, 64), NrConfig("dl", 20, 64)]
    configs = [*filter(make.takes, [*configs, NrConfig("bch", 32, 864)])] or make.shortest()
    configs = [one for one in configs if one.code.check.crc.length]
    make.need(bool(configs), "its codes have no CRC")
    for config in configs:
        code, rnti = config.code, config.decoder_rnti(make.rnti())
        errors = [*least_crc_errors_of(code)] + [make.bits(code.k) for _ in range(12)]
        for error in errors:
            info = code.check.attach(make.bits(code.payload_bits), rnti) ^ error
            yield from make.corrupted(config, info, rnti)


def repeats(make: Stimulus) -> Iterator[Step]:
    """The first frames after power-up again: in other orders, with stalls, and after resets."""
    codes = [*make.some(SHORT), *(make.any_code() for _ in range(7))]
    frames = [make.noisy(one, margin)[0] for one in codes for margin in (-3, -1)]
    for frame in frames:
        yield from (frame, Drain())
    for stalls in StallConfig(), StallConfig(0.5, 0.5, 0.7, 3):
        yield stalls
        yield from (frames[index] for index in make.rng.permutation(len(frames)))
        yield Drain()
    for frame in frames:
        yield make.pick(frames)
        yield from (Reset(make.below(200)) if make.below(2) else Drain(), frame, Drain())


def error_rate(make: Stimulus) -> Iterator[Step]:
    """Frames at the threshold of some codes. The reference list decoder is given them too."""
    checks, rules = cast(NoModel, make.model).checks, make.model.arithmetic
    reference = stock.reference(make.model.list_size, checks.crc_aided)
    codes = make.some(_MEASURED)

    def heard(config: Config, payload: Bits, esn0: float, noise: int) -> Reals:
        """The reference gets these too, so the decoder is not blamed for the quantiser."""
        llrs = channel.awgn(config.encode(payload), esn0, np.random.default_rng(noise))
        return rules.quantise(config.recover(llrs)[0] * rules.steps_for(config.k, config.n))

    def is_lost(config: Config, payload: Bits, llrs: Reals) -> bool:
        found = reference.decode(config.code, llrs)
        return not found.crc_ok or not np.array_equal(found.payload, config.split(payload)[0])

    @cache
    def level(config: Config) -> float:
        """Where a code loses many frames its curve is flat and says little, so go higher."""
        payloads = np.random.default_rng(1).integers(0, 2, (_PILOTS, config.a), np.uint8)
        for esn0 in channel.threshold_db(config.k, config.e) + np.arange(20.0):
            pilots = ((one, heard(config, one, esn0, n)) for n, one in enumerate(payloads))
            if sum(is_lost(config, *pilot) for pilot in pilots) < _PILOTS / 4:
                break
        return float(esn0)

    for index in range(RATE_FRAMES):
        config, noise = codes[index % len(codes)], make.below(1 << 62)
        payload, esn0 = make.bits(config.a), level(config)
        same, louder = (heard(config, payload, esn0 - less, noise) for less in (0, checks.gap_db))
        verdicts = is_lost(config, payload, same), is_lost(config, payload, louder)
        sent = host.mother_payload(make.model, config, config.split(payload)[0])
        yield replace(make.shaped(config, same), truth=Truth(sent, verdicts))
        if checks.timing_dependent:
            yield Drain()


def with_behaviour(scenarios: Mapping[str, Scenario]) -> dict[str, Scenario]:
    return by_name(noiseless, corrupted_crc) | dict(scenarios) | by_name(repeats, error_rate)
