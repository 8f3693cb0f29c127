"""What the sweep does with each class of codes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import starmap
from pathlib import Path
from typing import NamedTuple

import numpy as np

from polar_model import channel
from polar_model.decoding import host
from polar_model.decoding.frame_decoder import FrameDecoder
from polar_model.nr.classes import class_map
from polar_model.nr.config import NrConfig
from polar_model.util.arrays import Bits
from polar_model.util.cache import digest
from polar_tb.checking.checker import Checker
from polar_tb.core.frame import Frame
from polar_tb.core.no_model import has_model
from polar_tb.core.outcome import CheckCounts, Failure
from polar_tb.dut.configured import Dut
from polar_tb.dut.spec import DutSpec
from polar_tb.harness.cpp.harness import BATCH, Harness, Verdict
from polar_tb.seq_lib.stimulus import Stimulus

FAILED = -1  # In place of a cycle count.
_KEPT_FAILURES = 4  # Of one chunk; the others are only marked.


@dataclass(frozen=True)
class Chunk:
    link: str
    classes: tuple[int, ...]

    @property
    def name(self) -> str:
        return f"{self.link}-{self.classes[0]:06}-{digest(self.classes)[:8]}"


@dataclass
class ChunkResult:
    cycles: list[int] = field(default_factory=list)  # One for each class.
    tally: CheckCounts = field(default_factory=CheckCounts)
    failures: list[Failure] = field(default_factory=list)


def check_chunk(program: Path, dut: Dut, seed: int, chunk: Chunk) -> ChunkResult:
    """Check each class of `chunk`. The frames depend only on the seed and the chunk."""
    make, result = Stimulus(dut.model, seed, chunk.name), ChunkResult()
    power_up, reset = make.below(1 << 30), dut.spec.tb.reset_cycles
    checker = Checker(make.model, dut.checks)
    with Harness(program, make.model, power_up, reset_cycles=reset, checker=checker) as harness:
        codes = [_pair_of(make, chunk.link, index) for index in chunk.classes]
        verdicts = check_classes(dut.spec, harness, make, codes)
        for index, code, verdict in zip(chunk.classes, codes, verdicts, strict=True):
            if isinstance(verdict, Failure):
                verdict.frame, verdict.code = index, str(code)
                result.failures = [*result.failures, verdict][:_KEPT_FAILURES]
                result.cycles.append(FAILED)
            else:
                result.tally.add(verdict.tally)
                result.cycles.append(verdict.cycles)
    return result


def _pair_of(make: Stimulus, link: str, index: int) -> NrConfig:
    """The pairs of a class differ only to a decoder that recovers the rate itself."""
    classes = class_map(link)
    return (
        classes.member(index, make.rng) if host.recovering(make.model) else classes.example(index)
    )


def check_classes(
    top: DutSpec, harness: Harness, make: Stimulus, codes: Sequence[NrConfig]
) -> list[Verdict]:
    """Give the class of each code both of its checks.

    On a frame at the code's threshold the RTL has to equal the model. And the model has to decode
    a noiseless frame to what was sent, so that a mistake which both share cannot hide. With no
    model, the RTL itself has to decode the noiseless frame.
    """
    words = [_Word.drawn(make, nr) for nr in codes]
    if has_model(make.model):
        noiseless = [_noiseless(make, word) for word in words]
    else:
        clean = harness.check([make.clean(nr)[0] for nr in codes])
        noiseless = [one if isinstance(one, Failure) else None for one in clean]
    own = top.tb.sweep
    noisy = own(harness, make, codes) if own else _at_threshold(harness, make, words)
    return [failure or verdict for failure, verdict in zip(noiseless, noisy, strict=True)]


class _Word(NamedTuple):
    """What is sent in both frames of a class."""

    nr: NrConfig
    payload: Bits
    rnti: int
    coded: Bits

    @classmethod
    def drawn(cls, make: Stimulus, nr: NrConfig) -> "_Word":
        payload, rnti = make.bits(nr.a), nr.decoder_rnti(make.rnti())
        return cls(nr, payload, rnti, nr.encode(payload, rnti))


def _at_threshold(harness: Harness, make: Stimulus, words: Sequence[_Word]) -> list[Verdict]:
    def noisy(nr: NrConfig, payload: Bits, rnti: int, coded: Bits) -> Frame:
        received = channel.awgn(coded, channel.threshold_db(nr.k, nr.e), make.rng)
        return make.as_received(nr, received, payload, rnti)[0]

    # Such a model knows a frame's latency only if it is alone.
    batch = 1 if isinstance(make.model, FrameDecoder) or not has_model(make.model) else BATCH
    return list(harness.check([*starmap(noisy, words)], batch))


def _noiseless(make: Stimulus, word: _Word) -> Failure | None:
    (nr, payload, rnti, coded), model = word, make.model
    llrs, sent = make.noiseless_rows(nr, coded)[0], nr.split(payload)
    rows = own.recover(nr, llrs) if (own := host.recovering(model)) else [llrs]
    for row, part in zip(rows, sent, strict=bool(own)):
        decoded = model.decode(nr.code, row, rnti)
        if not decoded.crc_ok or not np.array_equal(decoded.payload, part):
            frame = make.on_the_port(nr, llrs, rnti, host.payloads(model, nr, payload)[0])
            wanted = "the model to decode a noiseless frame"
            return Failure(
                "sent_payload", wanted, "other bits", code=str(nr), stimulus=frame.line()
            )
    return None
