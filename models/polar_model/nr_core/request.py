"""The configuration beat of the complete core. docs/nr_core.md gives its layout."""

from dataclasses import dataclass
from functools import lru_cache

from polar_model.errors import InputError
from polar_model.nr.config import BCH_G, LINKS, NrConfig
from polar_model.nr.scrambling import gold
from polar_model.protocol.packets import Header, Layout, Refused, Status
from polar_model.util.arrays import Bits

BEAT_BYTES = 24
MOST_TRIED = 4  # Payload sizes of a blind frame, and RNTIs.
MAX_BLIND_G = 1728
LAYOUT = Layout(
    frame=16, rnti=16, a=11, g=15, link=3, reserved_low=3,
    c_init=31, descramble=1, ssb=3, size_1=8, size_2=8, size_3=8, more_sizes=2, reserved_middle=3,
    rnti_1=16, rnti_2=16, rnti_3=16, more_rntis=2, reserved_high=14,
)  # fmt: skip

_config = lru_cache(maxsize=256)(NrConfig)  # So that the frames of a code share its tables.


@dataclass(frozen=True)
class Request:
    """With other sizes or RNTIs the frame is blind. With no `c_init` it is not descrambled."""

    config: NrConfig
    frame: int = 0
    rnti: int = 0
    c_init: int | None = None
    ssb: int = 0
    other_sizes: tuple[int, ...] = ()
    other_rntis: tuple[int, ...] = ()

    def pack(self) -> bytes:
        config, others = self.config, {"size": self.other_sizes, "rnti": self.other_rntis}
        fields = {"frame": self.frame, "rnti": self.rnti, "a": config.a, "g": config.g}
        fields |= {"link": LINKS.index(config.link), "ssb": self.ssb}
        fields |= {"descramble": int(self.c_init is not None), "c_init": self.c_init or 0}
        for name, values in others.items():
            if len(values) >= MOST_TRIED:
                raise InputError(f"a frame has at most {MOST_TRIED} {name}s, got {len(values) + 1}")
            fields[f"more_{name}s"] = len(values)
            fields |= {f"{name}_{number}": value for number, value in enumerate(values, 1)}
        return LAYOUT.pack(**fields).to_bytes(BEAT_BYTES, "little")

    @classmethod
    def unpack(cls, packet: bytes) -> "Request":
        """Raise `Refused` for the packet's first fault."""
        bits = fields_of(packet)
        reserved = any(value for name, value in bits.items() if name.startswith("reserved"))
        if reserved or bits["link"] >= len(LINKS):
            raise Refused(Status.BAD_HEADER)
        config = _legal(LINKS[bits["link"]], bits["a"], bits["g"], Status.BAD_HEADER)
        sizes, rntis = (
            tuple(bits[f"{name}_{number + 1}"] for number in range(bits[f"more_{name}s"]))
            for name in ("size", "rnti")
        )
        may_be_blind = config.link == "dl" and config.g <= MAX_BLIND_G
        if ((sizes or rntis) and not may_be_blind) or (bits["ssb"] and config.link != "bch"):
            raise Refused(Status.BAD_OPTION)
        for size in sizes:
            _legal("dl", size, config.g, Status.BAD_OPTION)
        if len(packet) > BEAT_BYTES:
            raise Refused(Status.TOO_LONG)
        c_init = bits["c_init"] if bits["descramble"] else None
        return cls(config, bits["frame"], bits["rnti"], c_init, bits["ssb"], sizes, rntis)

    @property
    def codes(self) -> list[NrConfig]:
        """Those that are tried, in order."""
        return [self.config, *(_config("dl", size, self.config.g) for size in self.other_sizes)]

    @property
    def rntis(self) -> tuple[int, ...]:
        return self.config.decoder_rnti(self.rnti), *self.other_rntis

    @property
    def scrambling(self) -> Bits | None:
        return None if self.c_init is None else gold(self.c_init, self.config.g, self.ssb * BCH_G)

    def header(self, code: NrConfig) -> Header:
        return Header(self.frame, code.n, code.k, code.check, self.rntis[0])


def fields_of(packet: bytes) -> dict[str, int]:
    return LAYOUT.unpack(int.from_bytes(packet[:BEAT_BYTES], "little"))


def with_fields(packet: bytes, **values: int) -> bytes:
    beat = LAYOUT.replace(int.from_bytes(packet, "little"), **values)
    return beat.to_bytes(len(packet), "little")


def _legal(link: str, a: int, g: int, otherwise: Status) -> NrConfig:
    try:
        return _config(link, a, g)
    except InputError:
        raise Refused(otherwise) from None
