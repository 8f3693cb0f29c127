"""The fields of the option beat, and the test that sends both ends of each."""

from collections.abc import Iterator
from itertools import product

from polar_model.nr.config import NrConfig
from polar_model.tascl.timeline import OPTION
from polar_tb.core.steps import Step
from polar_tb.coverage.fields import beats, fields_of, leaf_roles
from polar_tb.seq_lib import limits
from polar_tb.seq_lib.stimulus import Stimulus

FIELDS = [*fields_of("option", OPTION, beats(1, 2)), leaf_roles(2)]


def field_limits(make: Stimulus) -> Iterator[Step]:
    """An interval shows in when the next frame starts. A latency runs for several at once."""
    yield from limits.field_limits(make)
    frames = [make.noisy(NrConfig("ul", 24, 60), margin)[0] for margin in (3, -6, 3)]
    for value in FIELDS[0].targets(make.model):
        yield from (
            limits.with_word(one, 1, OPTION, interval=value, latency=0) for one in frames[:2]
        )
        yield from (limits.with_word(one, 1, OPTION, interval=70, latency=value) for one in frames)
    frame = frames[1]
    for value in FIELDS[2].targets(make.model):
        yield limits.with_word(frame, 1, OPTION, reserved=value)
    usual = {"interval": 70, "latency": 400}
    for name, bit in product(usual, range(10)):  # Any change of timing waits for the frames before.
        for timing in usual, usual | {name: usual[name] ^ 1 << bit}:
            yield limits.with_word(frame, 1, OPTION, **timing)
    kinds = [usual, usual | {"latency": 500}, usual | {"latency": 0}, {"reserved": 1}]
    for timings in product(kinds, repeat=4) if make.thorough else ():
        yield from (limits.with_word(frame, 1, OPTION, **timing) for timing in timings)
