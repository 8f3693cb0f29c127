"""The tests that every decoder takes. Each is a generator of steps, and needs no simulator."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np

from polar_model import channel, ports
from polar_model.code import FROZEN, INFO, PARITY, Check, PolarCode, input_interleaver
from polar_model.crc import CRCS, to_bits
from polar_model.errors import InputError
from polar_model.frames import Frame, read_frames
from polar_model.nr.config import NrConfig
from polar_model.plain import by_reliability
from polar_tb import paths
from polar_tb.coverage import codes_by_mode, winner_bins, winner_rank
from polar_tb.stimulus import Drain, Reset, Step, Stimulus, Traffic, by_name
from polar_tb.transfer import Transfer, from_frame

CORNERS = [
    ("dl", 140, 432), ("dl", 138, 432), ("ul", 512, 1024),  # The papers' codes.
    ("bch", 32, 864),
    ("dl", 1, 36), ("dl", 12, 108), ("dl", 140, 164), ("dl", 39, 8192),
    ("ul", 12, 21), ("ul", 12, 32), ("ul", 16, 64), ("ul", 19, 300),  # Parity-check bits.
    ("ul", 20, 31), ("ul", 64, 400), ("ul", 200, 700), ("ul", 688, 994), ("ul", 1012, 1023),
    ("ul", 360, 1088), ("ul", 361, 1089), ("ul", 1013, 1036), ("ul", 1706, 16385),  # Two segments.
]  # fmt: skip
SHORT = [("ul", 12, 32), ("ul", 14, 40), ("ul", 24, 60), ("dl", 12, 54), ("dl", 50, 108)]


def directed(make: Stimulus) -> Iterator[Step]:
    """The corners of the standard, each without noise and at its threshold."""
    for nr in make.fitting(CORNERS):
        yield from make.clean(nr)
        yield from make.noisy(nr)


def rate_matching(make: Stimulus) -> Iterator[Step]:
    """Each link with each N and each way of rate matching, at its threshold."""
    for pairs in codes_by_mode().values():
        if make.takes(nr := make.pick(pairs)):
            yield from make.noisy(nr)


def random(make: Stimulus) -> Iterator[Step]:
    """Constrained-random (A, G, SNR), one frame at a time. LINK, A, G, SNR and FRAMES narrow it."""
    options = make.options
    for _ in range(options.frames or 50):
        nr = make.any_code(options.link, options.a, options.g)
        if options.snr is None:
            yield from make.noisy(nr, make.rng.uniform(-1.5, 2))
        else:
            yield from make.at_snr(nr, channel.esn0_db(options.snr, nr.a, nr.g))
        yield Drain()


def back_to_back(make: Stimulus) -> Iterator[Step]:
    """A different code in every frame, with no pause on any port."""
    for _ in range(60):
        yield from make.noisy(make.any_code(), make.rng.uniform(-1, 1))


def stalls(make: Stimulus) -> Iterator[Step]:
    """Gaps on both inputs crossed with back-pressure, in short runs and in long ones."""
    for config, llr, result, run in product((0, 0.6), (0, 0.6), (0, 0.8), (1, 25)):
        yield Traffic(config, llr, result, run)
        yield from make.noisy(make.any_code())
        for nr in make.fitting([make.pick(SHORT), make.pick(SHORT)]):
            yield from make.noisy(nr)
        yield Drain()
    yield Traffic(waits=True)  # AXI4-Stream forbids tvalid to wait for tready.
    for nr in make.fitting(SHORT):
        yield from make.noisy(nr)


def reset(make: Stimulus) -> Iterator[Step]:
    """A reset in every cycle of a short frame, with every stage waiting, and in busy traffic."""
    short, after = NrConfig("ul", 20, 64), NrConfig("ul", 20, 32)
    probe = make.noisy(short)[0]
    beats = len(probe.config) // ports.WORD_BYTES + len(probe.llrs) // ports.LLRS_A_BEAT
    for delay in range(beats + make.model.predict(probe.config, probe.llrs).cycles + 8):
        yield from make.noisy(short)
        yield Reset(delay)
        yield from make.clean(after)
        yield Drain()
    yield Traffic(result=1)
    for _ in range(6):
        yield from make.clean(short)
    yield Reset(400)
    yield Traffic()
    yield from make.clean(after)
    yield Drain()
    yield Traffic(0.2, 0.3, 0.7, 8)
    for _ in range(8):
        for _ in range(3):
            yield from make.noisy(make.any_code())
        yield Reset(make.below(400), 1 + make.below(3))
        yield from make.noisy(make.any_code())
        yield Drain()


def extremes(make: Stimulus) -> Iterator[Step]:
    """LLRs that are all zero, saturated, beyond the decoder's range, and all of one size."""
    top = make.model.arithmetic.llr_max
    for nr in [*make.fitting([("ul", 16, 64), ("dl", 80, 216)]), make.any_code()]:
        signs = 1.0 - 2.0 * make.bits(nr.n)
        for value in (0, top, -top, -128, 1):
            yield make.shaped(nr, np.full(nr.n, float(value)))
        for size in (1, top, min(top + 1, 127), 127):
            yield make.shaped(nr, size * signs)
        yield make.shaped(nr, make.rng.integers(-1, 2, nr.n).astype(float))
        yield make.shaped(nr, make.rng.integers(-128, 128, nr.n).astype(float))


def noise(make: Stimulus) -> Iterator[Step]:
    """Noise with no signal in it, from faint to overwhelming."""
    rules = make.model.arithmetic
    for _ in range(24):
        nr, spread = make.any_code(), rules.llr_max * make.pick((0.05, 0.2, 0.5, 2))
        yield make.shaped(nr, rules.quantise(make.rng.normal(0, spread, nr.n)), make.rnti())


def wrong_rnti(make: Stimulus) -> Iterator[Step]:
    """Downlink frames for another user: each single wrong RNTI bit, then random ones."""
    for error in [1 << bit for bit in range(16)] + [1 + make.below(0xFFFF) for _ in range(8)]:
        yield from make.noisy(make.random_config("dl"), 3, rnti_error=error)


def crc_bits(make: Stimulus) -> Iterator[Step]:
    """Noiseless frames whose CRC is wrong by the least possible: a remainder of one bit.

    A checker may divide from either end of the message, so both kinds of remainder are sent.
    """
    codes = [by_reliability(64, 40, crc) for crc in CRCS[1:]]
    for code in [*codes, NrConfig("dl", 12, 64).code, NrConfig("bch", 32, 864).code]:
        yield from least_crc_errors(make, code)


def least_crc_errors(make: Stimulus, code: PolarCode) -> Iterator[Transfer]:
    crc, rnti = code.check.crc, make.rnti()
    for bit, shift in product(range(crc.length), (0, code.k - 1)):
        power = np.zeros(bit + shift + 1, np.uint8)
        power[0] = 1
        error = to_bits(int(crc.remainder(power)), code.k)
        if code.check.interleaved:
            if shift:
                continue
            error = error[input_interleaver(code.k)]
        info = code.check.attach(make.bits(code.payload_bits), rnti) ^ error
        llrs = ports.pack_llrs(5 - 10.0 * code.encode_info(info))
        yield Transfer(make.model.configure(code, rnti=rnti), llrs)


def ranks(make: Stimulus) -> Iterator[Step]:
    """Frames, found with the model, in which the CRC picks each rank and each slot of the list."""
    model, nr = make.model, NrConfig("ul", 16, 40)
    wanted = winner_bins(model)
    several = {("several pass", 0)} if model.list_size > 1 else set()
    for _ in range(20_000):
        transfer = make.noisy(nr, -4)[0]
        prediction = model.predict(transfer.config, transfer.llrs)
        verdict = ports.result_fields(prediction.result)
        found = {
            ("rank", winner_rank(prediction.trace, prediction.result)),
            ("slot", verdict["path"]),
        }
        found |= several if verdict["passing"] > 1 else set()
        if verdict["crc_ok"] and found & (wanted | several):
            wanted, several = wanted - found, several - found
            yield transfer
            yield Drain()
        if not wanted | several:
            return


def plain(make: Stimulus) -> Iterator[Step]:
    """Codes given by a frozen set, with every CRC, from one payload bit to rate 1."""
    lengths = [n for n in (32, 64, 128, 256, 512, 1024) if n <= make.model.n_max]
    sizes = [(lengths[-1], lengths[-1], CRCS[0]), (lengths[-1], 1, CRCS[0]), (32, 32, CRCS[3])]
    for crc in CRCS * 2:
        n = make.pick(lengths)
        sizes.append((n, crc.length + 1 + make.below(n - crc.length), crc))
    codes = [by_reliability(*size) for size in sizes]
    for n in (32, 32, 64, 64):  # No order at all, so that the nodes are small and odd.
        codes.append(PolarCode.plain(n, make.rng.permutation(n)[: make.below(n - 8)], CRCS[1]))
    for code in codes:
        yield make.plain(code, None)
        yield make.plain(code, 0)


def sparse(make: Stimulus) -> Iterator[Step]:
    """A few information leaves anywhere in a long code, and LLRs of no codeword.

    Metrics grow while the list is not full, and single leaves come between large nodes. Every
    second code has a parity-check bit in its first block, long before anything that it could check.
    """
    rules, n_max = make.model.arithmetic, make.model.n_max
    for n, spread, first in product((n_max, n_max // 2), (0.3, 1, 4), (FROZEN, PARITY)):
        roles = np.full(n, FROZEN, np.uint8)
        roles[make.rng.choice(np.arange(32, n), 8, replace=False)] = INFO
        roles[make.below(32)] = first
        llrs = rules.quantise(make.rng.normal(0, spread * rules.llr_max, n))
        config = make.model.configure(PolarCode(roles.tobytes(), Check(CRCS[1])))
        yield Transfer(config, ports.pack_llrs(llrs))


def bad_packets(make: Stimulus) -> Iterator[Step]:
    """Illegal headers and LLR packets of the wrong length, each followed by a good frame."""
    log_n_max = make.model.n_max.bit_length() - 1
    up, down = NrConfig("ul", 24, 128), NrConfig("dl", 40, 200)
    faults: list[tuple[NrConfig, dict[str, int]]] = [
        *((up, {"reserved": 1 << bit}) for bit in range(12)),
        *((up, {"log_n": log_n}) for log_n in (0, log_n_max + 1, 15)),
        *((up, {"crc": crc}) for crc in (6, 7)),
        *((up, {"crc": code, "k": crc.length}) for code, crc in enumerate(CRCS)),
        *((up, {"k": k}) for k in (up.k - 1, up.k + 1, up.n, up.n + 1, 2047)),
        (up, {"log_n": 4, "k": 12}),
        (up, {"interleaved": 1}),
        (up, {"masked": 1}),
        (down, {"interleaved": 0}),
        (down, {"k": 165}),
    ]
    bad = [with_word(make.noisy(nr)[0], 0, ports.HEADER, **fields) for nr, fields in faults]
    for nr in make.fitting([("ul", 12, 32), ("dl", 40, 200), ("ul", 300, 1024)]):
        good = make.noisy(nr)[0]
        for length in sorted({32, nr.n - 32, nr.n + 32, 2 * nr.n, nr.n + 1024} - {0, nr.n}):
            bad.append(Transfer(good.config, (good.llrs * 40)[:length]))
        bad.append(Transfer(good.config[: ports.WORD_BYTES], good.llrs))
    yield from among_good_frames(make, bad)


def vectors(make: Stimulus) -> Iterator[Step]:
    """The frames of VECTORS, or of every file in the vectors folder that this build takes."""
    if make.options.vectors:
        for transfers in read_frames(make.options.vectors, lambda f: from_frame(f, make.model)):
            yield from transfers
        return
    for path in stored_vectors():
        for transfers in read_frames(path, lambda frame: _if_taken(make, frame)):
            yield from transfers


def _if_taken(make: Stimulus, frame: Frame) -> list[Transfer]:
    """A raw configuration may be another build's, and then it has no payload to decode to."""
    if not frame.has("config"):
        return from_frame(frame, make.model) if make.takes(frame.config) else []
    [raw] = from_frame(frame, make.model)
    verdict, _ = ports.unpack_result(make.model.predict(raw.config, raw.llrs).result)
    return [replace(raw, must_decode=None) if verdict["status"] else raw]


def stored_vectors() -> list[Path]:
    if not (files := sorted(paths.VECTORS.glob("*.jsonl"))):
        raise InputError(f"{paths.VECTORS} holds no frames file")
    return files


def with_word(good: Transfer, index: int, layout: ports.Layout, **fields: int) -> Transfer:
    """Return `good` with fields of one configuration beat overwritten."""
    words = ports.to_words(good.config)
    words[index] = layout.replace(words[index], **fields)
    return replace(good, config=ports.from_words(words), nr=None, must_decode=None)


def among_good_frames(make: Stimulus, bad: list[Transfer]) -> Iterator[Step]:
    """Follow each bad frame with one that has to decode; some meet a busy decoder, some an idle.

    All are sent twice: at full speed, then with gaps. Last, a reset cuts some of them short.
    """
    for traffic in [], [Traffic(0.5, 0.6, 0.3)]:
        yield from traffic
        for transfer in bad:
            yield transfer
            yield from make.clean(NrConfig(*make.pick(SHORT)))
            if not make.below(4):
                yield Drain()
        yield Drain()
    yield Traffic()
    for transfer in sorted(bad, key=lambda one: -len(one.config) - len(one.llrs))[:4]:
        beats = len(transfer.config) // ports.WORD_BYTES
        for end in beats, beats + len(transfer.llrs) // ports.LLRS_A_BEAT:
            yield transfer
            yield Reset(max(end - 3, 0))
            yield from make.clean(NrConfig(*make.pick(SHORT)))
            yield Drain()


COMMON = by_name(
    directed, rate_matching, random, back_to_back, stalls, reset, extremes, noise, wrong_rnti,
    crc_bits, ranks, plain, sparse, bad_packets, vectors,
)  # fmt: skip
