"""Holds a golden model against its reference, record for record and field for field.

A reference is a slow, plain decoder that was written from a paper and the manual alone.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from polar_model import channel
from polar_model.code import PolarCode
from polar_model.decoding import host
from polar_model.decoding.decoder import Decoder, Prediction, codes_of
from polar_model.nr.draw import random_config
from polar_model.nr.plain import Config
from polar_model.protocol import packets
from polar_model.util.arrays import Bits, Indices

FRAMES = 1000
_GAINS = 1, 1, 0.3, 4  # The third makes many ties, and the fourth saturates LLRs and metrics.
_BITS = "partial_sums", "leaves"  # Fields with these endings are packed, unless they are numbers.


class Case(NamedTuple):
    """One frame, as it goes over the ports."""

    config: Config
    rnti: int
    packet: bytes  # Its configuration.
    llrs: Indices  # The values of its LLR packet.
    arrival: int  # The cycle of its last LLR beat.

    @property
    def code(self) -> PolarCode:
        return self.config.code


class Answer(NamedTuple):
    """Records have the trace's fields, and `result` those of the result's header.

    An array may be shorter than its field, whose rest is then 0. Bits are given one by one.
    """

    records: Sequence[Mapping[str, Any]]
    result: Mapping[str, int]
    payload: Bits


Reference = Callable[[Sequence[Case]], Sequence[Answer]]  # For the frames of one stream.


def compare(
    model: Decoder,
    reference: Reference,
    frames: int = FRAMES,
    together: int = 1,
    left_out: Collection[str] = (),
    seed: int = 1,
) -> tuple[int, list[str]]:
    """Return the number of frames, and the first difference in each that has one.

    Frames come `together` in a stream, whose results are taken at once. The reference has to give
    every field but the frame's id and those that are `left_out`.
    """
    rng, count, wrong = np.random.default_rng(seed), 0, []
    while count < frames:
        cases = [*_stream(model, rng, together)]
        triples = zip(cases, _predictions(model, cases), reference(cases), strict=True)
        for count, (case, due, answer) in enumerate(triples, count + 1):  # noqa: B020
            if difference := next(_differences(due, answer, {"frame", *left_out}), None):
                wrong.append(f"frame {count} ({case.config}), {difference}")
    return count, wrong


def _stream(model: Decoder, rng: np.random.Generator, frames: int) -> Iterator[Case]:
    arrival, only = 0, codes_of(model).only
    for frame in range(frames):
        config = only[0] if only else random_config(rng)
        rnti = config.decoder_rnti(int(rng.integers(1 << 16)))
        esn0_db = channel.threshold_db(config.k, config.e) + rng.uniform(-1.5, 1)
        heard = channel.awgn(
            config.encode(rng.integers(0, 2, config.a, np.uint8), rnti), esn0_db, rng
        )
        steps = model.arithmetic.steps_for(config.k, config.n) * rng.choice(_GAINS)
        llrs = host.port_llrs(model, config, heard, steps)[0].astype(np.int64)
        arrival += 80 + int(rng.integers(200))  # Both packets have time to cross the ports.
        yield Case(config, rnti, host.configuration(model, config, rnti, frame), llrs, arrival)


def _predictions(model: Decoder, cases: Sequence[Case]) -> list[Prediction]:
    timeline, found = model.timeline(), {}
    for case in cases:
        timeline.arrive(case.packet, case.llrs.astype(np.int8).tobytes(), case.arrival)
    while forecast := timeline.next_result():
        due = found[packets.frame_id(forecast.prediction.result)] = forecast.prediction
        timeline.depart(forecast.valid + len(due.result) // packets.WORD_BYTES - 1)
    return [found[frame] for frame in range(len(cases))]


def _differences(due: Prediction, answer: Answer, left_out: Collection[str]) -> Iterator[str]:
    names = [name for name in due.trace.dtype.names or () if name not in left_out]
    for node, (record, own) in enumerate(zip(due.trace, answer.records, strict=False)):
        for name in names:
            yield from _of_field(f"node {node}: {name}", record[name], own.get(name))
    if len(due.trace) != len(answer.records):
        yield f"nodes: the model has {len(due.trace)}, the reference {len(answer.records)}"
    fields, payload = packets.unpack_result(due.result)
    for name in (name for name in fields if name not in left_out):
        yield from _of_field(f"result: {name}", fields[name], answer.result.get(name))
    yield from _of_field("result: payload", payload, answer.payload)


def _of_field(name: str, due: Any, own: Any) -> Iterator[str]:
    due = np.asarray(due)
    if name.endswith(_BITS) and due.dtype == np.uint8:
        due = np.unpackbits(due, -1, bitorder="little")
    if own is None or np.ndim(own) != due.ndim or (np.array(np.shape(own)) > due.shape).any():
        yield f"{name}: the reference gives nothing that fits the shape {due.shape}"
        return
    filled = np.zeros(due.shape, np.int64)
    filled[tuple(map(slice, np.shape(own)))] = own
    for place in np.argwhere(np.atleast_1d(filled != due))[:1].tolist():
        at = tuple(place[: due.ndim])
        yield f"{name}{[*at] or ''}: the model has {due[at]}, the reference {filled[at]}"
