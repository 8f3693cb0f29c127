"""The tests that every decoder takes. Each is a generator of steps, and needs no simulator."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product
from pathlib import Path

import numpy as np

from polar_model import channel
from polar_model.code import FROZEN, INFO, PARITY, Check, PolarCode, input_interleaver
from polar_model.crc import CRCS, to_bits
from polar_model.decoding import host
from polar_model.decoding.decoder import lacks_of
from polar_model.errors import InputError
from polar_model.formats.frames import FrameRecord, read_frames
from polar_model.nr.codes import ALL
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig, by_reliability
from polar_model.protocol import packets
from polar_model.util.arrays import Bits
from polar_tb.core import paths
from polar_tb.core.frame import Frame, frames_of_line
from polar_tb.core.steps import Drain, Reset, StallConfig, Step
from polar_tb.coverage.common import codes_by_mode, winner_bins, winner_rank
from polar_tb.seq_lib.limits import downlink_sizes, field_limits
from polar_tb.seq_lib.limits import with_word as with_word
from polar_tb.seq_lib.stimulus import Stimulus, by_name

CORNERS = [
    ("dl", 140, 432), ("dl", 138, 432), ("ul", 512, 1024),  # The papers' codes.
    ("bch", 32, 864),
    ("dl", 1, 36), ("dl", 12, 108), ("dl", 140, 164), ("dl", 39, 8192),
    ("ul", 12, 21), ("ul", 12, 32), ("ul", 16, 64), ("ul", 19, 300),  # Parity-check bits.
    ("ul", 20, 31), ("ul", 64, 400), ("ul", 200, 700), ("ul", 688, 994), ("ul", 1012, 1023),
    ("ul", 360, 1088), ("ul", 361, 1089), ("ul", 1013, 1036), ("ul", 1706, 16385),  # Two segments.
    ("psbch", 32, 1386), ("psbch", 32, 1782), ("sci2", 35, 120), ("sci2", 140, 4096),  # Sidelink.
]  # fmt: skip
SHORT = [("ul", 12, 32), ("ul", 14, 40), ("ul", 24, 60), ("dl", 12, 54), ("dl", 50, 108)]
_NO_5G, _NO_PLAIN = "it is not declared for the codes of 5G", "it does not take every frozen set"


def directed(make: Stimulus) -> Iterator[Step]:
    """The corners of the standard, each without noise and at its threshold."""
    for nr in make.codes.only or make.some(CORNERS):
        yield from make.clean(nr)
        yield from make.noisy(nr)


def rate_matching(make: Stimulus) -> Iterator[Step]:
    """Each link with each N and each way of rate matching, at its threshold."""
    make.need(make.codes.has_5g, _NO_5G)
    for pairs in codes_by_mode().values():
        pairs = pairs if make.codes == ALL else [*filter(make.codes.takes, pairs)]
        if pairs and make.takes(nr := make.pick(pairs)):
            yield from make.noisy(nr)
    for _ in range(8 * (make.codes != ALL)):  # It may take none of those.
        yield from make.noisy(make.any_code())


def random(make: Stimulus) -> Iterator[Step]:
    """Constrained-random (A, G, SNR, modulation, channel), one frame at a time.

    The user's options narrow it. The later half of the frames draw their modulation and channel,
    unless SNR is given: it would mean something else on each.
    """
    options = make.options
    named = channel.Channel.named(options.modulation, options.channel)
    for index in range(count := options.frames or 50):
        nr = make.named_code(options.link, options.a, options.g)
        if options.snr is None:
            drawn = 2 * index >= count
            over = make.any_channel(options.modulation, options.channel) if drawn else named
            yield from make.noisy(nr, make.rng.uniform(-1.5, 2), over=over)
        else:
            yield from make.at_snr(nr, channel.esn0_db(options.snr, nr.a, nr.g), over=named)
        yield Drain()


def back_to_back(make: Stimulus) -> Iterator[Step]:
    """A different code in every frame, with no pause on any port."""
    for _ in range(60):
        yield from make.noisy(make.any_code(), make.rng.uniform(-1, 1))


def stalls(make: Stimulus) -> Iterator[Step]:
    """Gaps on both inputs crossed with back-pressure, in short runs and in long ones."""
    for config, llr, result, run in product((0, 0.6), (0, 0.6), (0, 0.8), (1, 25)):
        yield StallConfig(config, llr, result, run)
        yield from make.noisy(make.any_code())
        for nr in make.some([make.pick(SHORT), make.pick(SHORT)]):
            yield from make.noisy(nr)
        yield Drain()
    yield StallConfig(waits=True)  # AXI4-Stream forbids tvalid to wait for tready.
    for nr in make.some(SHORT):
        yield from make.noisy(nr)


def reset(make: Stimulus) -> Iterator[Step]:
    """Both kinds of reset in each cycle of a short frame, with all stages waiting, and anywhere."""
    short, after = make.fit(NrConfig("ul", 20, 64)), make.fit(NrConfig("ul", 20, 32))
    probe = make.noisy(short)[0]
    beats = (
        len(probe.config) // host.config_beat(make.model) + len(probe.llrs) // packets.LLRS_A_BEAT
    )
    due = make.model.predict(probe.config, probe.llrs) if make.has_model else None
    cycles = due and due.setup_cycles + due.llr_stalls + due.cycles
    delays = [*range(beats + (cycles or 16) + 8)]
    if not cycles:  # Its latency is unknown, so the later ones thin out.
        delays += np.geomspace(len(delays), 32 * short.n, 48).astype(int).tolist()
    for delay, hold in product(delays, (False, True)):
        yield from make.noisy(short)
        yield Reset(delay, 1, hold)
        yield from make.clean(after)
        yield Drain()
    yield StallConfig(result=1)
    for _ in range(6):
        yield from make.clean(short)
    yield Reset(400, 20)
    yield StallConfig()
    yield from make.clean(after)
    yield Drain()
    yield from (make.noisy(short)[0] for _ in range(8))
    yield Reset(beats + make.below(8), 1, True)
    yield StallConfig(result=0.9, run=150)  # A reset must leave all room in the queues.
    yield from (make.noisy(after)[0] for _ in range(8))
    yield Drain()
    yield StallConfig(0.2, 0.3, 0.7, 8)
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
    masked = [one for one in make.codes.examples() if one.code.check.masked]
    masked = [one for one in masked if one.decoder_rnti(1)]  # The sidelink has no RNTI.
    make.need(masked, "it takes no downlink code")
    for error in [1 << bit for bit in range(16)] + [1 + make.below(0xFFFF) for _ in range(8)]:
        nr = make.pick(masked) if make.codes.only else make.random_config("dl")
        yield from make.noisy(nr, 3, rnti_error=error)
        if not make.has_model:  # Then only a noiseless word has a verdict that is known.
            rnti = make.rnti()
            info = nr.code.check.attach(make.bits(nr.code.payload_bits), rnti ^ error)
            yield from make.corrupted(nr, info, rnti)


def crc_bits(make: Stimulus) -> Iterator[Step]:
    """Noiseless frames whose CRC is wrong by the least possible: a remainder of one bit.

    A checker may divide from either end of the message, so both kinds of remainder are sent.
    """
    make.need(make.has_model, "corrupted_crc takes its place")
    configs: list[Config] = [PlainConfig(by_reliability(64, 40, crc)) for crc in CRCS[1:]]
    configs += [NrConfig("dl", 12, 64), NrConfig("bch", 32, 864)]
    if make.codes != ALL:
        configs = [one for one in make.shortest() if one.code.check.crc.length]
    make.need(configs, "its codes have no CRC")
    for config in configs:
        yield from least_crc_errors(make, config)


def least_crc_errors(make: Stimulus, code: PolarCode | Config) -> Iterator[Frame]:
    config = PlainConfig(code) if isinstance(code, PolarCode) else code
    code, rnti = config.code, config.decoder_rnti(make.rnti())
    for error in least_crc_errors_of(code):
        info = code.check.attach(make.bits(code.payload_bits), rnti) ^ error
        yield make.shaped(config, 5 - 10.0 * code.encode_info(info), rnti)


def least_crc_errors_of(code: PolarCode) -> Iterator[Bits]:
    crc = code.check.crc
    for bit, shift in product(range(crc.length), (0, code.k - 1)):
        power = np.zeros(bit + shift + 1, np.uint8)
        power[0] = 1
        error = to_bits(int(crc.remainder(power)), code.k)
        if code.check.interleaved:
            if shift:
                continue
            error = error[input_interleaver(code.k)]
        yield error


def ranks(make: Stimulus) -> Iterator[Step]:
    """Frames, found with the model, in which the CRC picks each rank and each slot of the list."""
    make.need_model()
    make.need("path" not in lacks_of(make.model), "its result does not name the winning path")
    model, nr = make.model, make.fit(NrConfig("ul", 16, 40))
    wanted = winner_bins(model)
    several = {("several pass", 0)} if model.list_size > 1 else set()
    for _ in range(20_000):
        frame = make.noisy(nr, -4)[0]
        prediction = model.predict(frame.config, frame.llrs)
        verdict = packets.result_fields(prediction.result)
        found = {
            ("rank", winner_rank(prediction.trace, prediction.result)),
            ("slot", verdict["path"]),
        }
        found |= several if verdict["passing"] > 1 else set()
        if verdict["crc_ok"] and found & (wanted | several):
            wanted, several = wanted - found, several - found
            yield frame
            yield Drain()
        if not wanted | several:
            break
    if model.list_size > 2 and "path_metric" in (model.trace_type.names or ()):
        # This code ends with a parity-check bit, which leaves the metrics in no order.
        for nr in make.fitting([("ul", 16, 49)]):
            frames = (make.noisy(nr, -4)[0] for _ in range(200))
            yield from islice((one for one in frames if _has_false_leader(make, one)), 2)


def _has_false_leader(make: Stimulus, frame: Frame) -> bool:
    """A slot before the winner beats all before it, and its number has a 1 where the winner's is 0.

    A selector that took both slots would then name another path.
    """
    prediction = make.model.predict(frame.config, frame.llrs)
    trace, verdict = prediction.trace, packets.result_fields(prediction.result)
    if "attempt" in (trace.dtype.names or ()):
        trace = trace[trace["attempt"] == verdict["attempt"]]
    metrics, winner = trace[-1]["path_metric"], verdict["path"]
    leaders = (slot for slot in range(1, winner) if metrics[slot] < metrics[:slot].min())
    return verdict["passing"] <= 1 and any(slot & ~winner for slot in leaders)


def plain(make: Stimulus) -> Iterator[Step]:
    """Codes given by a frozen set, with every CRC, from one payload bit to rate 1."""
    make.need(make.codes.plain and not make.codes.only, _NO_PLAIN)
    lengths = [n for n in sorted(make.codes.lengths) if n <= make.model.n_max]
    sizes = [(lengths[-1], lengths[-1], CRCS[0]), (lengths[-1], 1, CRCS[0]), (32, 32, CRCS[3])]
    for crc in CRCS * 2:
        n = make.pick(lengths)
        sizes.append((n, crc.length + 1 + make.below(n - crc.length), crc))
    codes = [by_reliability(*size) for size in sizes]
    for n in (32, 32, 64, 64):  # No order at all, so that the nodes are small and odd.
        codes.append(PolarCode.plain(n, make.rng.permutation(n)[: make.below(n - 8)], CRCS[1]))
    for code in [*filter(make.codes.takes_code, codes)] or [make.shortest()[0].code]:
        yield make.plain(code, None)
        yield make.plain(code, 0)
    # Only the last LLRs are weak, so the paths differ in the message's first word, and small nodes
    # reorder them in its last.
    top = make.model.arithmetic.llr_max
    for n in lengths[-1:] * 10:
        code = PolarCode.plain(n, n - 16 + make.rng.choice(12, 4, replace=False), CRCS[1])
        llrs = np.append(np.full(n - 16, top), make.rng.integers(-3, 4, 16)).astype(float)
        if make.codes.takes_code(code):
            yield make.shaped(PlainConfig(code), llrs)


def sparse(make: Stimulus) -> Iterator[Step]:
    """A few information leaves anywhere in a long code, and LLRs of no codeword.

    Metrics grow while the list is not full, and single leaves come between large nodes. Every
    second code has a parity-check bit in its first block, long before anything that it could check.
    """
    make.need(make.codes.plain and not make.codes.only, _NO_PLAIN)
    rules, n_max = make.model.arithmetic, min(make.model.n_max, make.codes.longest)
    make.need(n_max > 32, "it takes no code of over 32 bits")
    lengths = [n for n in (n_max, n_max // 2) if n > 32 and n in make.codes.lengths]
    firsts = (FROZEN, PARITY)[: 1 + make.codes.parity_checks]
    crcs = [crc for crc in (CRCS[1], CRCS[0]) if crc.name in make.codes.crcs]
    make.need(crcs, "it takes neither CRC6 nor a code with no CRC")
    for n, spread, first in product(lengths, (0.3, 1, 4), firsts):
        roles = np.full(n, FROZEN, np.uint8)
        roles[make.rng.choice(np.arange(32, n), 8, replace=False)] = INFO
        roles[make.below(32)] = first
        llrs = rules.quantise(make.rng.normal(0, spread * rules.llr_max, n))
        config = make.model.configure(PolarCode(roles.tobytes(), Check(crcs[0])))
        yield Frame(config, packets.pack_llrs(llrs))


def bad_packets(make: Stimulus) -> Iterator[Step]:
    """Illegal headers and LLR packets of the wrong length, each followed by a good frame."""
    make.need(make.refuses, "its result has no status")
    log_n_max = make.model.n_max.bit_length() - 1
    up, down = make.fit(NrConfig("ul", 24, 128)), make.fit(NrConfig("dl", 40, 200))
    faults: list[tuple[Config, dict[str, int]]] = [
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
    bad = [with_word(make.noisy(nr)[0], 0, packets.HEADER, **fields) for nr, fields in faults]
    bad = [frame for frame in bad if make.is_defined(frame)]
    for nr in make.some([("ul", 12, 32), ("dl", 40, 200), ("ul", 300, 1024)]):
        good = make.noisy(nr)[0]
        for length in sorted({32, nr.n - 32, nr.n + 32, 2 * nr.n, nr.n + 1024} - {0, nr.n}):
            bad.append(Frame(good.config, (good.llrs * 40)[:length]))
        bad.append(Frame(good.config[: packets.WORD_BYTES], good.llrs))
    yield from among_good_frames(make, bad)


def vectors(make: Stimulus) -> Iterator[Step]:
    """The frames of VECTORS, or of every file in the vectors folder that this build takes."""
    if make.options.vectors:
        for frames in read_frames(make.options.vectors, lambda f: frames_of_line(f, make.model)):
            yield from frames
        return
    lines = (read_frames(path, lambda line: _if_taken(make, line)) for path in stored_vectors())
    stored = [frame for found in lines for frames in found for frame in frames]
    make.need(stored, "it takes the code of no stored frame")
    yield from stored


def _if_taken(make: Stimulus, line: FrameRecord) -> list[Frame]:
    """A raw configuration may be another build's, and then it has no payload to decode to."""
    if not line.has("config"):
        return frames_of_line(line, make.model) if make.takes(line.config) else []
    [raw] = frames_of_line(line, make.model)
    if make.codes != ALL or not make.refuses:
        return []
    if not make.has_model:
        return [replace(raw, must_decode=None)]
    verdict, _ = packets.unpack_result(make.model.predict(raw.config, raw.llrs).result)
    return [replace(raw, must_decode=None) if verdict["status"] else raw]


def stored_vectors() -> list[Path]:
    if not (files := sorted(paths.VECTORS.glob("*.jsonl"))):
        raise InputError(f"{paths.VECTORS} holds no frames file")
    return files


def among_good_frames(make: Stimulus, bad: list[Frame]) -> Iterator[Step]:
    """Follow each bad frame with one that has to decode; some meet a busy decoder, some an idle.

    All are sent twice: at full speed, then with gaps. Last, a reset cuts some of them short.
    """
    for pauses in [], [StallConfig(0.5, 0.6, 0.3)]:
        yield from pauses
        for frame in bad:
            yield frame
            yield from make.clean(make.fit(NrConfig(*make.pick(SHORT))))
            if not make.below(4):
                yield Drain()
        yield Drain()
    yield StallConfig()
    for frame in sorted(bad, key=lambda one: -len(one.config) - len(one.llrs))[:4]:
        beats = len(frame.config) // host.config_beat(make.model)
        for end in beats, beats + len(frame.llrs) // packets.LLRS_A_BEAT:
            yield frame
            yield Reset(max(end - 3, 0))
            yield from [frame] * (end == beats)
            yield from make.clean(make.fit(NrConfig(*make.pick(SHORT))))
            yield Drain()


COMMON = by_name(
    directed, rate_matching, random, back_to_back, stalls, reset, extremes, noise, wrong_rnti,
    crc_bits, ranks, plain, sparse, bad_packets, field_limits, downlink_sizes, vectors,
)  # fmt: skip
