"""The tests of an unrolled decoder. All run on the one code that it is built for."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, product
from typing import cast

import numpy as np

from polar_model.crc import CRC6
from polar_model.formats.frames import FrameRecord, read_frames
from polar_model.protocol import packets
from polar_model.unrolled.model import Unrolled
from polar_model.util.arrays import Indices, Reals
from polar_tb.core.frame import frames_of_line
from polar_tb.coverage.common import winner_rank
from polar_tb.seq_lib import Drain, Frame, Reset, StallConfig, Step, Stimulus, by_name, common
from polar_tb.seq_lib.limits import field_limits

_CLIMB = 20_000_000  # Steps of `large_metrics`, times N and the square of L.


def _model(make: Stimulus) -> Unrolled:
    return cast(Unrolled, make.model)


def _frames(make: Stimulus, count: int) -> Iterator[Frame]:
    for _ in range(count):
        yield make.noisy(make.any_code(), make.rng.uniform(-3, 2))[0]


def directed(make: Stimulus) -> Iterator[Step]:
    """Noiseless frames, which have to decode: enough for each payload bit to be both 0 and 1."""
    for _ in range(30):
        yield from make.clean(make.any_code())


def full_pipeline(make: Stimulus) -> Iterator[Step]:
    """A new frame in every cycle, until well after the pipeline is full."""
    yield from _frames(make, _model(make).pipeline.stages + 150)


def bubbles(make: Stimulus) -> Iterator[Step]:
    """Idle cycles on both inputs crossed with back-pressure, in short runs and in long ones."""
    for config, llr, result, run in product((0, 0.5), (0, 0.5), (0, 0.6), (1, 6)):
        yield StallConfig(config, llr, result, run)
        yield from _frames(make, 12)
        yield Drain()


def full_queue(make: Stimulus) -> Iterator[Step]:
    """An output so slow that the queue of results fills, and the inputs are held back."""
    queue = _model(make).pipeline.queue
    yield from _frames(make, 12)
    yield Reset(8, 1, True)  # It meets a handshake on each input, and must leave all the room.
    yield StallConfig(result=0.7, run=2)
    yield from _frames(make, 2 * queue + 20)
    yield Drain()
    yield StallConfig(result=1)
    yield from _frames(make, queue + 2)
    yield Reset(2 * queue + 8)
    yield StallConfig()
    yield from make.clean(make.any_code())


def reset(make: Stimulus) -> Iterator[Step]:
    """A reset while idle, with one frame in a stage, and with the pipeline full."""
    stages = _model(make).pipeline.stages
    some = make.rng.permutation(stages + 4)[:24].tolist()
    for count, delay in (0, 2), *((1, delay) for delay in some), (stages + 8, stages + 3):
        yield from _frames(make, count)
        yield Reset(delay, 1 + make.below(2))
        yield from make.clean(make.any_code())
        yield Drain()


def wrong_leaves(make: Stimulus) -> Iterator[Step]:
    """Large LLRs of words that are wrong in some leaves, so that metrics grow and saturate."""
    config, top = make.any_code(), int(make.model.arithmetic.llr_max)
    for _ in range(200):
        signs = 1.0 - 2.0 * config.code.encode(make.bits(config.code.payload_bits))
        mask = make.below(config.n)
        signs[np.arange(config.n) & ~mask == 0] *= -1  # Leaf `mask` is flipped.
        sizes = make.rng.integers(make.pick((0, top // 2, top)), top + 1, config.n)
        signs[make.rng.random(config.n) < make.pick((0, 0, 0.03))] *= -1
        yield make.shaped(config, signs * sizes, make.rnti())


def saturation(make: Stimulus) -> Iterator[Step]:
    """Half of the LLRs are faint and half full, so a path that has paid meets full ones again."""
    config, top = make.any_code(), make.model.arithmetic.llr_max
    for stage, faint in product(range(config.n.bit_length() - 1), (1, 2, 3, 5, 8)):
        signs = 1.0 - 2.0 * config.code.encode(make.bits(config.code.payload_bits))
        yield make.shaped(config, signs * np.where(np.arange(config.n) >> stage & 1, top, faint))


def large_metrics(make: Stimulus) -> Iterator[Step]:
    """Frames, found by hill climbing on the model, with each node's metrics as large as possible.

    Noise and `wrong_leaves` leave the top bit of several of these metrics at 0.
    """
    make.need_model()
    model, config = _model(make), make.any_code()
    signs = 1.0 - 2.0 * config.code.encode(make.bits(config.code.payload_bits))
    start = signs * model.arithmetic.llr_max
    yield make.shaped(config, start)
    records = _metrics(model, start)
    holders = np.tile(start, (len(records), 1))
    for _ in range(_CLIMB // max(config.n * model.list_size**2, 512)):
        weights = (records + 1.0) ** 2
        llrs = _varied(make, holders[make.rng.choice(len(records), p=weights / weights.sum())])
        metrics = _metrics(model, llrs)
        holders[metrics >= records] = llrs
        records = np.maximum(records, metrics)
    yield from (make.shaped(config, llrs) for llrs in np.unique(holders, axis=0))


def _metrics(model: Unrolled, llrs: Reals) -> Indices:
    """Return the last slot's metric at each node: on entry, on exit, and after its weakest flip."""
    trace = model.predict(model.configure(model.config.code), packets.pack_llrs(llrs)).trace
    inside = np.arange(model.largest_node) < trace["size"][:, None]
    sizes, entry = np.abs(trace["llr"][:, -1]), trace["entry_metric"][:, -1].astype(np.int64)
    weakest = sizes.min(1, where=inside, initial=int(model.arithmetic.llr_max))
    return np.concatenate([entry, trace["path_metric"][:, -1], entry + weakest])


def _varied(make: Stimulus, llrs: Reals) -> Reals:
    """Change the sign or the size of the LLRs whose positions agree in some bits, once or twice."""
    n, top = len(llrs), int(make.model.arithmetic.llr_max)
    for _ in range(1 + make.below(2)):
        mask = make.below(n) & (make.below(n) | make.below(n))
        nudged = np.clip(np.abs(llrs) + make.below(7) - 3, 0, top)
        sizes = top, make.below(top + 1), nudged
        changed = np.copysign(sizes[make.below(3)], llrs) if make.below(4) else -llrs
        llrs = np.where((np.arange(n) ^ make.below(n)) & mask, llrs, changed)
    return llrs


def crc_bits(make: Stimulus) -> Iterator[Step]:
    """Noiseless frames whose CRC, or RNTI, is wrong by one bit."""
    config = make.any_code()
    yield from common.least_crc_errors(make, config.code)
    for bit in range(16):
        yield from make.noisy(config, 6, rnti_error=1 << bit)


def ranks(make: Stimulus) -> Iterator[Step]:
    """Frames, found with the model, in which the CRC picks each slot, also before a later one."""
    make.need_model()
    model, paths = make.model, _model(make).nodes[-1].paths
    wanted = {*product(range(paths), [False]), *product(range(paths - 1), [True])}
    short_crc = _model(make).config.code.check.crc == CRC6
    noise = (make.noisy(make.any_code(), -9)[0] for _ in range(20_000 * short_crc))
    for frame in chain(_frames(make, 4000), noise):
        prediction = model.predict(frame.config, frame.llrs)
        rank = winner_rank(prediction.trace, prediction.result)
        found = {(rank, False), (rank, packets.result_fields(prediction.result)["passing"] > 1)}
        if found & wanted:
            wanted -= found
            yield frame
        if not wanted:
            return


def bad_packets(make: Stimulus) -> Iterator[Step]:
    """Headers of other codes and packets of several beats, among frames that have to decode."""
    [good] = _frames(make, 1)
    [header] = packets.to_words(good.config)
    other = [packets.from_words([header ^ 1 << bit]) for bit in range(32, 64)]
    long = [(good.config * 9, good.llrs), (good.config, good.llrs * 9)]
    bad = [(config, good.llrs) for config in (*other, other[0] * 2, good.config + other[1])]
    bad += [*long, (good.config * 2, good.llrs * 2), (other[2], good.llrs * 2)]
    for pauses in StallConfig(), StallConfig(0.5, 0.5, 0.3):
        yield pauses
        for pair in bad:
            yield from [Frame(*pair)] * (1 + make.below(2))
            yield from make.clean(make.any_code())
        yield Drain()
    yield StallConfig()
    for pair in long:
        yield Frame(*pair)
        yield Reset(4)
        yield from make.clean(make.any_code())
        yield Drain()


def vectors(make: Stimulus) -> Iterator[Step]:
    """The frames of VECTORS; or one noiseless frame, and those stored that are of this code."""

    def checked(line: FrameRecord) -> list[Frame]:
        for one in (frames := frames_of_line(line, make.model)):
            make.model.predict(one.config, one.llrs)  # Refuses LLRs that fill no whole beat.
        return frames

    def fitting(line: FrameRecord) -> list[Frame]:
        """A raw frame may be of another frozen set, and then has no payload to decode to."""
        if not line.has("config"):
            return checked(line) if make.takes(line.config) else []
        fits = len(line.numbers("quantised")) % make.model.n_max == 0
        return [replace(one, must_decode=None) for one in checked(line)] if fits else []

    if make.options.vectors:
        lines = read_frames(make.options.vectors, checked)
    else:
        stored = (line for path in common.stored_vectors() for line in read_frames(path, fitting))
        lines = [make.clean(make.any_code()), *stored]
    return (frame for line in lines for frame in line)


_OWN = (
    directed, full_pipeline, bubbles, full_queue, reset, wrong_leaves, saturation,
    large_metrics, crc_bits, ranks, bad_packets, vectors,
)  # fmt: skip
SCENARIOS = by_name(common.random, common.extremes, common.noise, field_limits, *_OWN)
