"""What a declaration says of a core's pins. docs/adapters.md describes each field."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from polar_model.errors import InputError
from polar_tb.core.streams import is_pattern

STARTS = "with", "before", "after", "held"
OUTPUTS = "info", "payload", "leaves", "codeword"
DATA_WIRES = {"llr": "core_llr", "frozen": "core_mask", "bits": "core_bits"}
_SIDES = "low", "high"
_CHOICES: dict[str, Sequence[object]] = {
    "llr_format": ("twos-complement", "sign-magnitude"),
    "positive": (0, 1),
    "llr_first": _SIDES,
    "frozen_first": _SIDES,
    "bits_first": _SIDES,
    "frozen_as": ("mask", "info-mask"),
    "output": OUTPUTS,
    "starts": STARTS,
}


@dataclass(frozen=True, kw_only=True)
class Adapter:
    """A name that is left empty is a pin that the core does not have."""

    llr: str
    llr_width: int
    bits: str
    llrs_per_beat: int | None = None  # By default, all at once.
    llr_format: str = "twos-complement"
    positive: int = 0  # The bit that a positive LLR means.
    llr_first: str = "low"  # Where the first of a beat lies.
    bit_reversed: bool = False  # The core takes the LLRs in that order.
    frozen: str = ""
    frozen_as: str = "mask"
    frozen_first: str = "low"
    output: str = "info"  # What `bits` gives.
    bits_per_beat: int | None = None
    bits_width: int | None = None  # Of the port, if that has more bits.
    bits_first: str = "low"
    crc_ok: str = ""
    unpacked: Sequence[str] = ()  # Those of llr, frozen and bits that are unpacked arrays.
    llr_signed: bool = False  # The elements of such an llr are declared so.

    def __post_init__(self) -> None:
        for one in fields(self):
            value, legal = getattr(self, one.name), _CHOICES.get(one.name)
            if legal and value not in legal:
                choices = ", ".join(map(repr, legal))
                raise InputError(f"{one.name}={value!r} is illegal; choose from {choices}")
            counts = one.name.endswith(("_width", "_per_beat", "in_flight")) and value is not None
            if counts and (not isinstance(value, int) or not 0 < value <= 1 << 16):
                raise InputError(f"{one.name} must be a whole number from 1, got {value!r}")
        for name in "unpacked", "without":
            if isinstance(alone := getattr(self, name, ()), str):
                object.__setattr__(self, name, (alone,))
        for name in sorted({*self.unpacked} - DATA_WIRES.keys()):
            raise InputError(f"unpacked names {name!r}; choose from {', '.join(DATA_WIRES)}")
        if not 2 <= self.llr_width <= 32:
            raise InputError(f"llr_width is that of one LLR, 2 to 32 bits, got {self.llr_width}")

    def has(self, pin: str) -> bool:
        return bool(getattr(self, pin, ""))


@dataclass(frozen=True, kw_only=True)
class StartDone(Adapter):
    """A core that is given one frame, and says when it has decoded it."""

    start: str = ""
    starts: str = "with"  # The first LLRs; or "before" them, "after" the last, or "held".
    done: str = ""
    ready: str = ""  # High while the core can start; write "!busy" for the opposite.
    llr_valid: str = ""
    llr_ready: str = ""
    bits_valid: str = ""

    def __post_init__(self) -> None:
        super().__post_init__()
        for pin in "start", "done", "llr_valid", "llr_ready", "bits_valid", "crc_ok":
            if getattr(self, pin).startswith("!"):
                raise InputError(f"only `ready` can be inverted; invert {pin} in a wrapper module")
        if not (self.start or self.llr_valid) or not (self.done or self.bits_valid):
            raise InputError("StartDone needs `start` or `llr_valid`, and `done` or `bits_valid`")


@dataclass(frozen=True, kw_only=True)
class AxiStream(Adapter):
    """`llr` and `bits`, and `frozen` if it is a stream, are patterns such as "s_axis_{signal}"."""

    llrs_per_beat: int | None = 1
    bits_per_beat: int | None = 1
    frozen_per_beat: int | None = None
    without: Sequence[str] = ()  # Ports that the patterns give and the core lacks, as a tlast.
    in_flight: int | None = None  # The most frames that are given to the core unanswered.

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in "llr", "bits":
            if not is_pattern(getattr(self, name)):
                raise InputError(f"{name} must be a pattern with {{signal}}, as s_axis_{{signal}}")
