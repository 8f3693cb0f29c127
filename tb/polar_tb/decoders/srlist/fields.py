"""The fields of an instruction, and the test that sends both ends of each."""

from collections.abc import Iterator
from typing import cast

from polar_model.code import Check
from polar_model.protocol import packets
from polar_model.sr_core import program
from polar_model.sr_core.model import SrCore
from polar_model.sr_core.nodes import MAX_STAGE, Kind, Node
from polar_tb.core.steps import Step
from polar_tb.coverage.fields import beats, fields_of
from polar_tb.seq_lib import limits
from polar_tb.seq_lib.random_codes import any_llrs
from polar_tb.seq_lib.stimulus import Stimulus

FIELDS = fields_of(
    "node",
    program.NODE,
    beats(1),
    position=lambda model: (0, model.n_max - 1),
    stage=lambda _: (0, MAX_STAGE),
    kind=lambda _: (0, max(Kind)),
    depth=lambda model: (0, model.s_max.bit_length() - 1),
    reps=lambda model: (0, model.s_max - 1),
    reserved=lambda model: (0, (program.MAX_BUDGET + 1) * model.fast),
)


def field_limits(make: Stimulus) -> Iterator[Step]:
    """Each value, in a node in which it is legal if there is one."""
    yield from limits.field_limits(make)
    model = cast(SrCore, make.model)
    n, deepest = model.n_max, model.s_max.bit_length() - 1
    hosts = Node(0, 0, Kind.R1), Node(0, 4, Kind.R1, deepest), Node(0, MAX_STAGE, Kind.R0)
    for field in FIELDS:
        name = field.name.removeprefix("node.")
        for value in field.targets(model):
            nodes = [hosts[0]]
            if value in field.legal(model) and name != "reserved":
                given = {name: Kind(value) if name == "kind" else value}
                tried = (host._replace(**given) for host in hosts)  # type: ignore[arg-type]
                nodes = [next(one for one in tried if program.is_legal(one, n, model.s_max))]
            nodes += [Node(nodes[0].size, 0, Kind.R1)] * (not nodes[0].info)
            header = packets.Header(0, n, sum(node.info.bit_count() for node in nodes), Check())
            frame = any_llrs(make, program.pack(header, nodes), n)
            yield limits.with_word(frame, 1, program.NODE, **{name: value})
