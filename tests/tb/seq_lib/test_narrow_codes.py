"""A decoder that takes only some codes is sent no other, by any test."""

from itertools import islice

import pytest

from polar_model.decoding.stock import sc_model
from polar_model.errors import NotApplicable
from polar_model.nr.codes import Codes, plain_code
from polar_model.nr.config import NrConfig
from polar_model.protocol import leaves_packet
from polar_tb.adapters import AxiStream
from polar_tb.dut.depth import at_depth
from polar_tb.dut.external import declare
from polar_tb.seq_lib import Frame, Stimulus, soak

ADAPTER = AxiStream(llr="a_{signal}", llr_width=6, frozen="mask", bits="b_{signal}")
LONG = {
    "short": plain_code(8, 4),
    "two": [plain_code(64, 32), plain_code(32, 20, crc="crc11")],
    "downlink code": NrConfig("dl", 40, 108),
    "plain": Codes(links=(), lengths=128, crcs="none"),
    "uplink": Codes(links="ul", lengths=256, plain=False),
    "broadcast": Codes(links="bch", plain=False),
}


def soaked(make):
    return (frame for part in soak.soak(make, {}, False, 300) for frame, _ in part.batch)


@pytest.mark.parametrize(
    "codes",
    [Codes(lengths=32), *(pytest.param(v, id=k, marks=pytest.mark.long) for k, v in LONG.items())],
)
@pytest.mark.parametrize("depth", ["behaviour", pytest.param("results", marks=pytest.mark.long)])
def test_each_test_sends_only_its_codes_or_does_not_apply(codes, depth):
    spec = declare("narrow", sources=["*.sv"], adapter=ADAPTER, codes=codes, model=sc_model())
    spec, applied = at_depth(spec, depth), 0
    model = spec.model({})
    for name, scenario in (spec.tb.scenarios() | {"soak": soaked}).items():
        frames = (step for step in scenario(Stimulus(model, 1, name)) if isinstance(step, Frame))
        try:
            [first] = islice(frames, 1)
        except NotApplicable:
            continue
        applied += 1
        for frame in {one.config[4:]: one for one in (first, *frames)}.values():
            code = leaves_packet.unpack(frame.config, model.n_max, 1)[2]
            assert model.codes.takes(frame.nr) if frame.nr else model.codes.takes_code(code), name
    assert applied > 8
