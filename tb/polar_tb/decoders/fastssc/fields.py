"""The program's length and an instruction's fields, and the test that sends their ends."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from polar_model.code import INFO, MAX_N, MIN_N, PolarCode
from polar_model.fastssc import packet
from polar_model.fastssc.operations import MAX_INSTRUCTIONS, Op
from polar_model.protocol import packets
from polar_tb.core.frame import Frame
from polar_tb.core.steps import Step
from polar_tb.coverage.fields import beats, fields_of, leaf_roles
from polar_tb.coverage.observed import ObservedFrame
from polar_tb.seq_lib import limits
from polar_tb.seq_lib.random_codes import any_llrs
from polar_tb.seq_lib.stimulus import Stimulus

_LENGTH = packets.Layout(length=64)
_INSTRUCTION = packets.Layout(op=5, free=4, parity=4, reserved=3)


def _instructions(seen: ObservedFrame) -> set[int]:
    try:
        return {*packet.unpack(seen.config)[2].tolist()}
    except (packets.Refused, IndexError):
        return set()


FIELDS = [
    *fields_of("program", _LENGTH, beats(1, 2), length=lambda _: (1, MAX_INSTRUCTIONS)),
    *fields_of("instruction", _INSTRUCTION, _instructions, op=lambda _: (min(Op), max(Op))),
    leaf_roles(2),
]


def field_limits(make: Stimulus) -> Iterator[Step]:
    """Programs of each length. Other tests have most of the instructions."""
    yield from limits.field_limits(make)
    small, code = (PolarCode(bytes([INFO]) * n) for n in (MIN_N, MAX_N))
    for length in FIELDS[0].targets(make.model):
        program = np.full(min(length, MAX_INSTRUCTIONS + 1), Op.F)
        frame = any_llrs(make, packet.pack(code, program), code.n)
        yield limits.with_word(frame, 1, _LENGTH, length=length)
    for name, value in ("op", _INSTRUCTION.fields["op"][1]), ("reserved", 3), ("reserved", 7):
        program = np.array([_INSTRUCTION.replace(Op.F, **{name: value})])
        yield any_llrs(make, packet.pack(code, program), code.n)
    for op, bit in product(Op, range(4)):  # A leaf with two roles, in every operation.
        program = np.array([_INSTRUCTION.pack(op=op, free=1 << bit, parity=1 << bit)])
        yield any_llrs(make, packet.pack(small, program), small.n)
    for _ in range(16):  # The rest of the last beat is to be ignored.
        frame = make.noisy(make.random_config(g=make.pick((60, 100, 200))))[0]
        spare = -2 * len(packet.unpack(frame.config)[2]) % packets.WORD_BYTES
        yield Frame(frame.config[: len(frame.config) - spare] + make.rng.bytes(spare), frame.llrs)
