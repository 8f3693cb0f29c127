"""The fields of the configuration beat, and the tests that send legal and illegal values."""

from collections.abc import Iterator
from dataclasses import replace

from polar_model.nr.config import LINKS, MAX_E, PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.nr_core.request import LAYOUT, MAX_BLIND_G, Request, with_fields
from polar_model.protocol.packets import LLRS_A_BEAT
from polar_tb.coverage.fields import LLR_BYTES, fields_of
from polar_tb.decoders.nr_core.frames import changed, sent
from polar_tb.seq_lib import Drain, Frame, Reset, Step, Stimulus
from polar_tb.seq_lib.common import among_good_frames

_RESERVED = [name for name in LAYOUT.fields if name.startswith("reserved")]
_ENDS = {
    "a": (1, PAYLOAD_RANGE["ul"][-1]),
    "g": (coded_range("ul", 12)[0], 2 * MAX_E + 1),
    "link": (0, len(LINKS) - 1),
    **dict.fromkeys(("size_1", "size_2", "size_3"), (1, PAYLOAD_RANGE["dl"][-1])),
    **dict.fromkeys(_RESERVED, (0, 0)),
}
FIELDS = fields_of(
    "request",
    LAYOUT,
    lambda seen: [int.from_bytes(seen.config, "little")],
    **{name: lambda _, ends=ends: ends for name, ends in _ENDS.items()},
)
_BLIND = Request(NrConfig("dl", 12, 192), other_sizes=(13, 14, 15), other_rntis=(1, 2, 3))
_LINKS = [NrConfig(link, 32, coded_range(link, 32)[0]) for link in LINKS]


def field_limits(make: Stimulus) -> Iterator[Step]:
    """Each field's least and greatest legal value, their illegal neighbours, and each bit alone."""
    for field in FIELDS:
        name = field.name.removeprefix("request.")
        for value in field.targets(make.model):
            if value in field.legal(make.model):
                frame = _having(make, name, value)
                yield frame.numbered(value) if name == "frame" else frame
            else:
                yield changed(sent(make, _BLIND), **{name: value})
    yield Drain()
    for between in Drain(), Reset(12), Drain():  # An id is free again after either.
        yield make.clean(make.any_code(g=100))[0].numbered(0)
        yield between
    for byte in LLR_BYTES:
        yield replace(sent(make, _BLIND), llrs=bytes([byte]) * 192, must_decode=None, must_show=())


def _having(make: Stimulus, name: str, value: int) -> Frame:
    """Return a frame that decodes only if the field has that value, if there is such a one."""
    kind, _, number = name.partition("_")
    wanted = Request(NrConfig("dl", 12, 54))
    if name == "a":
        link = "dl" if value < 12 else "ul"
        wanted = Request(NrConfig(link, value, coded_range(link, value)[9]))
    elif name == "g":
        wanted = Request(NrConfig("ul", 12 if value <= MAX_E else 360, value))
    elif name == "link":
        wanted = Request(_LINKS[value])
    elif name == "ssb":
        wanted = Request(_LINKS[LINKS.index("bch")], c_init=make.below(1008), ssb=value)
    elif name in ("c_init", "rnti", "descramble"):
        values = {"c_init": 1 if value else None} if name == "descramble" else {name: value}
        wanted = replace(wanted, **values)
    elif kind == "more":
        kept = {f"other_{number}": getattr(_BLIND, f"other_{number}")[:value]}
        return sent(make, replace(_BLIND, **kept), -1, -1)
    elif kind in ("size", "rnti"):
        others = replace(_BLIND, config=NrConfig("dl", 20, 192), rnti=5, other_rntis=(6, 7, 9))
        wanted = Request.unpack(with_fields(others.pack(), **{name: value}))
        return sent(make, wanted, **{kind: int(number)})
    return sent(make, wanted)


def bad_packets(make: Stimulus) -> Iterator[Step]:
    """Illegal (A, G), and packets of the wrong length, each followed by a good frame."""
    good = sent(make, Request(NrConfig("ul", 24, 64)))
    bad = [changed(good, link=LINKS.index(link), a=a, g=g) for link, a, g in _illegal_pairs()]
    bad += [changed(good, link=link) for link in range(len(LINKS), 8)]
    bad += [changed(good, **{name: 1}) for name in _RESERVED]
    bad += [Frame(good.config * beats, good.llrs) for beats in (2, 3)]
    bad.append(Frame(good.config + bad[0].config, good.llrs))
    codes = ("ul", 12, 32), ("dl", 40, 200), ("ul", 361, 1089), ("ul", 400, 1100)
    for nr in (NrConfig(*code) for code in codes):
        frame = make.noisy(nr)[0]
        due, first = len(frame.llrs) // LLRS_A_BEAT, nr.e // LLRS_A_BEAT
        for beats in sorted(
            {1, first, first + 1, first + 2, due - 1, due + 1, due + 40} - {0, due}
        ):
            bad.append(Frame(frame.config, (frame.llrs * 41)[: beats * LLRS_A_BEAT]))
    yield from among_good_frames(make, bad)
    yield changed(good, a=PAYLOAD_RANGE["ul"][0] - 1)  # Only A is illegal.
    for start in bad[0], changed(good, ssb=1):  # The first beat's fault goes before TOO_LONG.
        yield Frame(start.config + good.config, good.llrs)
    yield good


def _illegal_pairs() -> Iterator[tuple[str, int, int]]:
    for link, sizes in PAYLOAD_RANGE.items():
        for a in sorted({sizes[0], sizes[-1], *({19, 20, 359, 360, 1012, 1013} & {*sizes})}):
            coded = coded_range(link, a)
            yield from ((link, a, g) for g in (coded[0] - 1, coded[-1] + 1))
        coded = coded_range(link, sizes[-1])
        yield from ((link, a, coded[-1]) for a in (sizes[0] - 1, sizes[-1] + 1))
    yield from (("psbch", 32, 1387), ("psbch", 32, 1781), ("dl", 12, 0), ("ul", 1013, 1035))


def bad_options(make: Stimulus) -> Iterator[Step]:
    """Blind decoding where it is not offered, sizes that do not fit, and misplaced skips."""
    bad = []
    for nr in *_LINKS[1:], NrConfig("dl", 32, MAX_BLIND_G + 1):
        plain = sent(make, Request(nr))
        bad += [changed(plain, more_rntis=1), changed(plain, more_sizes=1, size_1=32)]
        bad += [changed(plain, ssb=1 + make.below(7))] * (nr.link != "bch")
    short = sent(make, replace(_BLIND, config=NrConfig("dl", 12, 108)))
    for number in 1, 2, 3:
        bad += [changed(short, more_sizes=number, **{f"size_{number}": a}) for a in (0, 85, 141)]
        yield changed(short, more_sizes=number - 1, **{f"size_{number}": 0})  # It does not count.
        yield changed(short, **{f"size_{number}": 84})
    yield from among_good_frames(make, bad)
