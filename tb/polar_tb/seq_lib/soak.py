"""The stimulus of the soak test: long in every dimension, so that any counter of 16 bits wraps."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, product
from typing import NamedTuple

from polar_model.decoding import host
from polar_model.decoding.decoder import has_one_beat
from polar_model.errors import NotApplicable
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_tb.core.frame import Frame
from polar_tb.core.steps import Glitches, Pauses
from polar_tb.seq_lib import variants
from polar_tb.seq_lib.limits import with_illegal_header
from polar_tb.seq_lib.stimulus import Scenario, Stimulus

LONG = 70_500  # Frames, and cycles of a pause.
_BATCH, _BEHIND = 250, 80  # The second is more frames than fit in behind a stalled result.
_PORTS = {"config": "the configuration port", "llr": "the LLR port", "result": "the result port"}

Batch = list[tuple[Frame, Pauses]]


class Part(NamedTuple):
    purpose: str
    batch: Batch
    glitches: Glitches = Glitches.NONE


def soak(
    make: Stimulus, tests: Mapping[str, Scenario], synchronous_reset: bool, long: int = LONG
) -> Iterator[Part]:
    """Yield batches that follow each other with no reset."""
    one_code, make.thorough = bool(make.codes.only), True
    short = [NrConfig("ul", 12, 32), NrConfig("ul", 20, 32), NrConfig("dl", 12, 54)]
    codes = make.codes.only or [*map(make.fit, short)]
    pool = [make.noisy(make.pick(codes), make.rng.uniform(-3, 3))[0] for _ in range(1000)]
    good = make.clean(make.fit(NrConfig("dl", 90, 128)))[0]
    kinds = {
        "a good frame": good,
        "a frame that fails its CRC": make.noisy(good.nr or codes[0], -8)[0],
    }
    if make.refuses:
        kinds["an illegal header"] = with_illegal_header(good)
        kinds["packets that are too long"] = Frame(good.config * 2, good.llrs * 2)
    pool += [*kinds.values()] * 10
    slow = good if one_code else variants.slow_frame(make)
    llr_beat = len(good.llrs) if has_one_beat(make.model) else packets.LLRS_A_BEAT
    config_beat = host.config_beat(make.model)

    def some(count: int, paused: float = 0, frames: Sequence[Frame] = pool) -> Batch:
        return [(make.pick(frames), _pauses(make, paused)) for _ in range(count)]

    for when in "the reset", "a frame":
        yield Part(f"idle after {when}", [(good, Pauses((0, long), (0, long)))])
    glitches = Glitches.INPUTS_AND_RESET if synchronous_reset else Glitches.INPUTS
    what = "inputs" + " and a reset" * synchronous_reset
    yield Part(
        f"{what} with glitches between the clock's rising edges", some(_BATCH, 0.2), glitches
    )
    for (kind, frame), (port, name) in product(kinds.items(), _PORTS.items()):
        for beat in _beats(frame, port, every=frame is good):
            batch = [*some(3), (frame, Pauses(**{port: (beat, long)})), *some(_BEHIND)]
            yield Part(f"a pause of {name} at beat {beat} of {kind}", batch)
    yield Part("a stalled result with no frame behind it", [(good, Pauses(result=(0, long)))])
    for _ in range(8):
        yield Part("good and refused frames with pauses", some(_BATCH, 0.1, [*kinds.values()]))
    for power in range(5, 17) if make.refuses else ():
        config, llrs = bytes(config_beat << power), bytes(llr_beat << power)
        for frame in Frame(good.config + config, good.llrs), Frame(good.config, good.llrs + llrs):
            yield Part(f"a packet with 2**{power} beats too many", [(frame, Pauses()), *some(2)])
    yield Part("frames whose ids differ in one bit", _unpaused(_twins(make, pool)))
    for name, test in tests.items():
        try:
            frames = [replace(one, frame_id=None) for one in test(make) if isinstance(one, Frame)]
        except NotApplicable:
            continue
        for first in range(0, len(frames), _BATCH):
            yield Part(f"the frames of {name}", _unpaused(frames[first:][:_BATCH]))
        frames = [*{one.config: one for one in frames}.values()]
        bad = [one for one in frames if name.startswith("bad_") and one.must_decode is None]
        for frame in variants.with_two_faults(bad, llr_beat, config_beat):
            yield Part(f"a frame of {name} with a second fault", [(frame, Pauses()), *some(1)])
        for frame in bad:
            yield Part(f"a frame of {name} behind a slow one", _unpaused([slow, frame]))
        for frame in variants.with_a_flipped_bit(make, frames):
            if make.refuses and (has_one_beat(make.model) or make.is_defined(frame)):
                yield Part(f"a frame of {name} with a flipped bit", [(frame, Pauses())])
    for frame in () if one_code else variants.headers(make):
        if frame.must_decode is not None or (make.refuses and make.is_defined(frame)):
            yield Part("every K, and the header's fields crossed", [(frame, Pauses())])
    for frame in () if one_code else variants.late_parity(make):
        yield Part("a parity-check bit after many others", [(frame, Pauses())])
    for index in range(-(-long * 21 // 20 // _BATCH)):  # A few of them are refused.
        yield Part("a long stream", some(_BATCH, 0.1 * (index % 8 == 0)))


def _unpaused(frames: Iterable[Frame]) -> Batch:
    return [(frame, Pauses()) for frame in frames]


def _pauses(make: Stimulus, chance: float) -> Pauses:
    """Each port pauses with that chance, mostly for a short time."""
    if not chance:
        return Pauses()
    lengths = (1 + make.below(1 << make.below(10)) for _ in _PORTS)
    return Pauses(*((make.below(4), one * (make.rng.random() < chance)) for one in lengths))


def _beats(frame: Frame, port: str, every: bool) -> list[int]:
    """The first beats are those that may each have a state of their own."""
    count = len(frame.config) // packets.WORD_BYTES if port == "config" else 3
    return sorted({*range(min(count, 4) if every else 1), count // 2, count - 1})


def _twins(make: Stimulus, pool: Sequence[Frame]) -> Iterator[Frame]:
    ids = make.rng.integers(1 << 16, size=96).tolist()
    pairs = ((one, one ^ 1 << n % 16) for n, one in enumerate(ids))
    return (make.pick(pool).numbered(one) for one in dict.fromkeys(chain(*pairs)))
