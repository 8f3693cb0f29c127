"""What the user says of a file of LLRs, and how that completes each of its records."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from polar_model.errors import InputError
from polar_model.formats.frames import LLR_KEYS, ONLY_SIZES, FrameRecord
from polar_model.nr.plain import PlainConfig
from polar_model.nr.scrambling import FLAGS
from polar_model.util.arrays import Reals
from polar_model.util.names import ANY_RNTI, WORD_FORMS

Keys = dict[str, Any]

# What a file can say of its frames, by the lower-case name of a column or a scalar.
KEYS = {"link": "link", "a": "A", "g": "G", "e": "G", "rnti": "rnti"} | {key: key for key in FLAGS}


@dataclass(frozen=True)
class Given:
    """What the user says of a file. The file may say the same, but nothing else."""

    link: str | None = None
    a: int | None = None
    g: int | None = None
    rnti: int | str | None = None  # Or ANY_RNTI.
    positive: int = 0  # The bit that a positive LLR stands for.
    n_id: int | None = None
    n_rnti: int | None = None
    ssb_index: int | None = None
    l_max: int | None = None
    stored: str | None = None  # One of WORD_FORMS or RAW_FORMS.
    width: int | None = None  # Of one value in a word,
    first: str | None = None  # and whether the first of several is its high or its low one.
    values: str = "llr"  # One of VALUE_KINDS.
    variable: str | None = None
    plain: PlainConfig | None = None  # The code of frames that name no link.

    def __post_init__(self) -> None:
        if self.stored in WORD_FORMS and not self.width:
            raise InputError(f"--stored {self.stored} needs --width, the bits of one value")
        if self.stored not in WORD_FORMS and (self.width or self.first):
            raise InputError("--width and --first need --stored bin, hex or unsigned")
        if self.values == "bits" and self.positive:
            raise InputError("--values bits has no sign, so --positive does not apply")

    def frame_size(self, keys: Keys) -> int | None:
        """Return how many LLRs a frame has, if that is known. `keys` are the file's."""
        line = FrameRecord(self.merged({**keys}))
        if self.plain and not line.has("link"):
            return self.plain.n
        if self.values == "recovered":
            return line.config.segments * line.config.n
        if not line.has("G"):
            return ONLY_SIZES.get(str(line.record.get("link")), {}).get("G")
        if (g := line.whole("G")) < 1:
            raise InputError(f"G={g} is illegal")
        return g

    def merged(self, record: Keys) -> Keys:
        said: Keys = {"link": self.link, "A": self.a, "G": self.g}
        said |= {key: getattr(self, key) for key in ("rnti", *FLAGS)}
        if self.rnti == ANY_RNTI:
            said["rnti"] = record["rnti"] = 0
        for key, value in said.items():
            if record.get(key) is None and value is not None:
                record[key] = value
            elif value not in (None, record.get(key)):
                raise InputError(
                    f"the file has {key}={record[key]!s:.20}, but the options say {value}"
                )
        if record.get("n_id") is None:
            for flag in (flag for key, flag in FLAGS.items() if said[key] is not None):
                raise InputError(f"{flag} needs --nid, without which nothing is scrambled")
        return record

    def completed(self, record: Keys) -> Keys:
        """Add what the user has said, and turn the record's values into LLRs."""
        line = FrameRecord(self.merged(record))
        if self.plain and line.has("n_id") and not line.has("link"):
            raise InputError("a plain code is not scrambled, so n_id (--nid) does not apply")
        key, target = line.llr_key, self.values if self.values in LLR_KEYS[1:] else line.llr_key
        if self.values == "bits" and (line.has("coded") or line.has("scrambled")):
            on_air = line.has("scrambled") and (line.has("n_id") or not line.has("coded"))
            llr = 1.0 - 2.0 * line.bits("scrambled" if on_air else "coded")
            target = "llr" if on_air or not line.has("n_id") else "descrambled"
        elif line.has(key):
            llr = self._as_llrs(line.numbers(key))
        else:
            return record
        record.pop(key, None)
        record[target] = llr.tolist()
        return record

    def _as_llrs(self, values: Reals) -> Reals:
        if self.values == "bits":
            if len(other := values[(values != 0) & (values != 1)]):
                raise InputError(f"--values bits takes only 0 and 1, but it has {other[0]:g}")
            return 1 - 2 * values
        if self.width:
            top = 1 << self.width
            if len(other := values[values != np.clip(np.rint(values), 0, top - 1)]):
                raise InputError(f"{other[0]:g} is not an unsigned number of {self.width} bits")
            values = values - top * (2 * values >= top)
        return -values if self.positive else values
