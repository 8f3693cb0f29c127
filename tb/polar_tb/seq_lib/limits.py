"""The tests that send both ends of everything."""

from collections.abc import Iterator
from dataclasses import replace

from polar_model.code import INFO, Check, PolarCode
from polar_model.crc import CRC6, CRC24C, CRCS, NO_CRC
from polar_model.decoding.decoder import lacks_of
from polar_model.nr.codes import ALL
from polar_model.nr.config import PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.nr.plain import Config, PlainConfig, by_reliability
from polar_model.protocol import packets
from polar_tb.core.frame import Frame
from polar_tb.core.steps import Drain, Reset, Step
from polar_tb.coverage.fields import HEADER_FIELDS, LLR_BYTES, METRIC
from polar_tb.seq_lib.stimulus import Stimulus

_REPETITIONS = PolarCode((bytes(15) + bytes([INFO])) * 7 + bytes(16), Check(CRC6))
_MISSES = 8000  # In a row, after which a search gives up.


def field_limits(make: Stimulus) -> Iterator[Step]:
    """Each field's least and greatest legal value, their illegal neighbours, and each bit alone."""
    usual = make.fit(NrConfig("dl", 12, 54))
    for field in HEADER_FIELDS:
        name = field.name.removeprefix("header.")
        for value in field.targets(make.model):
            if name == "frame":
                yield make.clean(usual)[0].numbered(value)
            elif name == "rnti":
                yield from make.clean(usual, rnti=value)
                yield from make.noisy(usual, 6, rnti_error=value)
            elif value not in field.legal(make.model):
                bad = with_word(make.noisy(usual)[0], 0, packets.HEADER, **{name: value})
                yield from [bad] * make.refuses
            elif make.codes != ALL or name not in ("k", "log_n", "crc"):
                yield from make.clean(usual)
            else:
                yield make.plain(_code_with(**{name: value}), None)
    yield Drain()
    for between in Drain(), Drain(), Reset(12), Drain():  # An id is free again after either.
        yield make.clean(make.fit(make.any_code(g=100)))[0].numbered(0)
        yield between
    for byte in LLR_BYTES:
        yield Frame(make.noisy(usual)[0].config, bytes([byte]) * usual.n)
    if not make.has_model or "path_metric" in lacks_of(make.model):
        return
    if make.takes(PlainConfig(_REPETITIONS)):
        yield from _metrics(make, PlainConfig(_REPETITIONS))
    elif usual.code.check.crc == CRC6 and usual.n <= _REPETITIONS.n:  # Else the search is too long.
        yield from _metrics(make, usual)


def _code_with(k: int = 25, log_n: int = 5, crc: int = CRCS.index(NO_CRC)) -> PolarCode:
    return by_reliability(max(1 << log_n, 1 << (k - 1).bit_length()), k, CRCS[crc])


def _metrics(make: Stimulus, config: Config) -> Iterator[Frame]:
    """Frames, found with the model, whose winning path has each target as its metric.

    A path that turns one repetition node pays for all its leaves, so its metric can be large.
    """
    model, wanted = make.model, {*METRIC.targets(make.model)} - {0}
    code, misses = config.code, 0
    while wanted and (misses := misses + 1) < _MISSES:
        signs = 1.0 - 2.0 * code.encode_info(make.bits(code.k))
        aim = max(wanted) if misses < _MISSES // 2 else make.pick(sorted(wanted))
        sizes = make.rng.poisson(aim / (8 << make.below(4)), code.n)
        llrs = model.arithmetic.quantise(signs * sizes)
        if (metric := int(model.decode(code, llrs).metric)) in wanted:
            wanted, misses = wanted - {metric}, 0
            yield make.shaped(config, llrs)


def downlink_sizes(make: Stimulus) -> Iterator[Step]:
    """Every size that has the input interleaver, noiseless, with each payload bit as 0 and as 1."""
    codes = [NrConfig("dl", a, coded_range("dl", a)[0] + 8) for a in PAYLOAD_RANGE["dl"]]
    codes = [nr for nr in codes if make.codes.takes(nr) and not make.codes.only]
    make.need(codes, "it is not declared for the downlink")
    for nr in codes:
        payload = make.bits(nr.a)
        yield from make.clean(nr, payload)
        yield from make.clean(nr, 1 - payload)
    for k in range(CRC24C.length + 1, NrConfig("dl", 1, 64).k):  # 5G pads these.
        code = PolarCode(by_reliability(64, k, CRC24C).leaves, Check(CRC24C, True))
        if make.codes.takes(PlainConfig(code)):
            yield make.plain(code, None)


def with_illegal_header(good: Frame) -> Frame:
    """Set bit 63 of the configuration, which every decoder has reserved."""
    return with_word(good, 0, packets.HEADER, reserved=1 << 11)


def with_word(good: Frame, index: int, layout: packets.Layout, **fields: int) -> Frame:
    """Return `good` with fields of one configuration beat overwritten."""
    words = packets.to_words(good.config)
    words[index] = layout.replace(words[index], **fields)
    return replace(good, config=packets.from_words(words), nr=None, must_decode=None, truth=None)
