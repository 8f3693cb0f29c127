"""Why frames fail their CRC: each usual cause is tried on a sample, and the one that fits is named.

A list decoder in floating point does that, so that it works alike for every top.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import comb

import numpy as np

from polar_model.arithmetic import FLOATING
from polar_model.code import RNTI_BITS
from polar_model.formats.frames import FrameRecord
from polar_model.formats.received import Given
from polar_model.nr.config import PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.nr.lookalikes import Sionna, WithoutOnes
from polar_model.nr.plain import Config
from polar_model.nr.scrambling import FLAGS
from polar_model.nr.scrambling_search import find_scrambling

ANY_MASK = range(1 << RNTI_BITS)

_CRC24_LINKS = "bch", "psbch", "dl", "sci2"
_LIST = 8
_SURE_BITS = 16  # With fewer checked bits some path passes by chance, so only the best one counts.
_CHANCE = 1e-3
_SEARCHED = 6  # Frames in which the scrambling is looked for.


@dataclass(frozen=True)
class Reading:
    """One way to read a frame: its line, its code, and the masks with which its CRC may hold."""

    line: FrameRecord
    config: Config
    masks: Sequence[int]

    def changed(self, **keys: object) -> "Reading":
        return replace(self, line=FrameRecord(self.line.record | keys))

    @property
    def checked_bits(self) -> int:
        return self.config.code.check.crc.length - (len(self.masks) - 1).bit_length()

    @property
    def chance(self) -> float:
        """That noise has a `mask`."""
        return 2.0**-self.checked_bits * (_LIST if self.checked_bits >= _SURE_BITS else 1)

    @cached_property
    def mask(self) -> int | None:
        """That with which the frame passes, if it does."""
        from polar_model.sr_core.model import SrCore

        decoder, code, found = SrCore(_LIST, arithmetic=FLOATING), self.config.code, []
        for row in self.line.quantised(FLOATING, None, self.config):
            info, metrics = decoder.final_list(code, row)
            paths = np.argsort(metrics)[: _LIST if self.checked_bits >= _SURE_BITS else 1]
            syndromes = code.check.syndrome(info[paths[np.isfinite(metrics[paths])]]).tolist()
            found.append(next((one for one in syndromes if one in self.masks), None))
        return None if None in found else found[0]


_Cause = tuple[str, list[Reading]]  # What to tell the user, and each frame as it would be read.


def likely_cause(sample: list[Reading], given: Given) -> str | None:
    other = 1 - given.positive
    sign = f"a positive LLR seems to mean bit {other}, so give --positive {other}"
    if given.values == "bits":
        sign = "every bit seems to be inverted, so write 0 for 1 and 1 for 0"
    flipped = [_flipped(one) for one in sample]
    causes = [(sign + _or_the_rnti(sample[0]), flipped), *_other_causes(sample)]
    causes += [(f"{text}. Also, {sign}", readings) for text, readings in _other_causes(flipped)]
    text, readings = max(causes, key=lambda cause: _gained(sample, cause[1]))
    if _gained(sample, readings):
        return text
    unknown = [replace(one, masks=ANY_MASK) for one in sample] * all(map(_has_rnti, sample))
    for start, also in (sample, ""), (flipped, f". Also, {sign}"), (unknown, ""):
        for text, readings in _scrambled(start):
            if _gained(sample, readings):
                return text + also
    return None


def _gained(sample: list[Reading], others: list[Reading]) -> int:
    """Return how many more frames pass as `others`, or 0 if they are too few to be the cause."""
    pairs = list(zip(sample, others, strict=False))
    failing = sum(own.mask is None for own, _ in pairs)
    if (gained := failing - sum(other.mask is None for _, other in pairs)) <= 0:
        return 0
    by_chance = comb(failing, gained) * max(other.chance for other in others) ** gained
    return gained if 2 * gained >= len(pairs) or by_chance < _CHANCE else 0


def _flipped(one: Reading) -> Reading:
    key = one.line.llr_key
    return one.changed(**{key: (-one.line.numbers(key)).tolist()})


def _or_the_rnti(first: Reading) -> str:
    alike = _sign_looks_like_an_rnti(first)
    return f" (an RNTI of {first.masks[0] ^ 1:#x} would look the same)" if alike else ""


def _sign_looks_like_an_rnti(one: Reading) -> bool:
    """Where nothing is shortened, the other sign changes only the last bit of the CRC."""
    return _has_rnti(one) and isinstance(one.config, NrConfig) and one.config.mode != "shortening"


def _has_rnti(one: Reading) -> bool:
    return getattr(one.config, "link", None) == "dl" and len(one.masks) == 1


def _other_causes(sample: list[Reading]) -> Iterator[_Cause]:
    for link in _CRC24_LINKS:  # First, since a broadcast channel has no leading ones either.
        yield f"they fit another link, so give --link {link}", [_on(link, one) for one in sample]
    yield (
        "their CRC lacks the 24 leading ones of TS 38.212 clause 7.3.2, as that of MATLAB's polar "
        "example and of Sionna's encoder does. So crc_ok is false even where the payload is right",
        [_without_ones(one) for one in sample],
    )
    yield (
        "they fit Sionna's encoder, which differs from TS 38.212 for this code. "
        "Encode them as the standard does, for example with `polardv encode`",
        [_of_sionna(one) for one in sample],
    )
    yield "they are in the order of the mother code, so give --values recovered", _recovered(sample)
    yield (
        "they are descrambled already, so leave out --nid, or give --values descrambled",
        [_descrambled(one) for one in sample],
    )
    others = [replace(one, masks=ANY_MASK) if _has_rnti(one) else one for one in sample]
    found = [new.mask for old, new in zip(sample, others, strict=True) if old.mask is None]
    if rntis := [mask for mask in found if mask is not None]:
        rnti = max(rntis, key=rntis.count)
        text = f"they fit another RNTI, so give --rnti {rnti:#x} ({rnti}), or --rnti any"
        if 2 * rntis.count(rnti) <= len(rntis):
            text = "they fit several RNTIs, so give --rnti any"
        elif _sign_looks_like_an_rnti(sample[0]):
            text += f" (an RNTI of {rnti ^ 1:#x} with the other sign would look the same)"
        yield text, others


def _on(link: str, one: Reading) -> Reading:
    nr = one.config
    if not isinstance(nr, NrConfig) or nr.link == link or nr.link not in _CRC24_LINKS:
        return one
    is_legal = nr.a in PAYLOAD_RANGE[link] and nr.g in coded_range(link, nr.a)
    return Reading(one.line, NrConfig(link, nr.a, nr.g), (0,)) if is_legal else one


def _without_ones(one: Reading) -> Reading:
    if not isinstance(nr := one.config, NrConfig) or not nr.check.masked:
        return one
    return Reading(one.line, WithoutOnes(nr.link, nr.a, nr.g), sorted({0, one.masks[0]}))


def _of_sionna(one: Reading) -> Reading:
    if (
        not isinstance(nr := one.config, NrConfig)
        or not Sionna.takes(nr)
        or one.line.llr_key == "recovered"
    ):
        return one
    return Reading(one.line, Sionna(nr.link, nr.a, nr.g), (0,))


def _descrambled(one: Reading) -> Reading:
    is_scrambled = one.line.has("llr") and one.line.has("n_id")
    return one.changed(llr=None, descrambled=one.line.record["llr"]) if is_scrambled else one


def _recovered(sample: list[Reading]) -> list[Reading]:
    """Cut the values anew, if all frames are of one 5G code."""
    nr = sample[0].config
    if not isinstance(nr, NrConfig) or any(
        one.config != nr or not one.line.has("llr") for one in sample
    ):
        return sample
    values, size = [value for one in sample for value in one.line.record["llr"]], nr.segments * nr.n
    starts = zip(sample, range(0, len(values) - size + 1, size), strict=False)
    return [one.changed(llr=None, recovered=values[at : at + size]) for one, at in starts]


def _scrambled(sample: list[Reading]) -> Iterator[_Cause]:
    for one in [one for one in sample if one.mask is None and one.line.has("llr")][:_SEARCHED]:
        if not isinstance(nr := one.config, NrConfig):
            return
        rnti = one.masks[0] if len(one.masks) == 1 else None
        if found := find_scrambling(nr, rnti, one.line.numbers("llr")):
            flags = " ".join(f"{FLAGS[k]} {v}" for k, v in found.keys.items() if k != "l_max")
            flags += " and the cell's --lmax" * (nr.link == "bch")
            if rnti is None and (fitting := one.changed(**found.keys).mask) is not None:
                flags += f" --rnti {fitting:#x}"
            readings = [o.changed(**found.keys) if o.config == nr else o for o in sample]
            yield f"they are scrambled, so give {flags}", readings
