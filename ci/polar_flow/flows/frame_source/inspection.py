"""Watches the frames of a file, so that a file that is misread does not pass in silence."""

from dataclasses import dataclass, field

import numpy as np

from polar_flow.flows.frame_source.causes import ANY_MASK, Reading, likely_cause
from polar_flow.util import say
from polar_model.code import SHORTENED
from polar_model.formats.frames import FrameRecord
from polar_model.formats.received import Given, advice
from polar_model.nr.plain import Config
from polar_model.util.arrays import Reals
from polar_model.util.names import ANY_RNTI

SAMPLE = 32  # Frames on which the causes of a failure are tried.
_WEAK_CRC = 6  # Bits of a CRC that a few wrong frames may all pass.
_STRAYS = 32  # A frame is of one sign if at most one value in so many has the other.
_BEYOND_CHANCE = 8


@dataclass
class Inspection:
    given: Given
    name: str
    sample: list[Reading] = field(default_factory=list)
    frames: int = 0
    silent: int = 0  # Frames whose values are all 0.
    one_sided: dict[str, int] = field(default_factory=dict)  # Frames, by the sign that they lack.
    by_chance: float = 0  # How many frames of a good file would be so.
    is_strict: bool = True  # Not one value of those frames has that sign.
    cause: str = ""  # Of the first of them.

    def see(self, line: FrameRecord, config: Config) -> None:
        values = line.numbers(line.llr_key) * (1 - 2 * self.given.positive)
        if line.llr_key == "recovered":
            values = values[np.tile(config.code.roles != SHORTENED, config.segments)]
        is_silent = (values > 0).all() if self.given.values == "bits" else not values.any()
        self.frames, self.silent = self.frames + 1, self.silent + int(is_silent)
        if is_silent:
            return
        if self.given.values != "bits":
            self._see_signs(values, config)
        if len(self.sample) < SAMPLE and (check := config.code.check).crc.length:
            is_open = self.given.rnti == ANY_RNTI and getattr(config, "link", None) == "dl"
            own = (config.decoder_rnti(line.rnti) * check.masked,)
            self.sample.append(Reading(line, config, ANY_MASK if is_open else own))

    def _see_signs(self, values: Reals, config: Config) -> None:
        """A few strays do not keep a frame of one sign from decoding to all zeros."""
        self.by_chance += 2.0**-config.a
        for sign, others in ("negative", values >= 0), ("positive", values <= 0):
            if (strays := len(values) - others.sum()) * _STRAYS <= np.count_nonzero(values):
                self.one_sided[sign] = self.one_sided.get(sign, 0) + 1
                self.is_strict &= not strays
                self.cause = self.cause or self._cause(values[others])

    def _cause(self, values: Reals) -> str:
        if self.given.stored:
            return "; check --stored" + " and --width" * bool(self.given.width)
        return advice.for_unsigned(values)

    def report(self, passed: int, tried: int) -> None:
        """Warn of what is odd. Of `tried` frames, `passed` have passed their CRC."""
        if self.silent:
            say(
                f"polardv: warning: {self.silent} of {self.frames} frames in {self.name} are all "
                "zeros, so nothing was received and their crc_ok means nothing. Check the "
                "capture, and that --variable and --stored take the right values from it"
            )
        for sign, count in self.one_sided.items():
            lack = f"{'' if self.is_strict else 'almost '}no {sign} value"
            unless = (
                f"no LLRs unless every coded bit is {self.given.positive ^ (sign == 'positive')}"
            )
            if count == self.frames - self.silent:
                say(f"polardv: warning: {self.name} has {lack}, so it holds {unless}{self.cause}")
                return
            if count > _BEYOND_CHANCE * self.by_chance:
                say(
                    f"polardv: warning: {count} of {self.frames} frames in {self.name} have "
                    f"{lack}, so they hold {unless}; if they are times, counts or bits beside "
                    "the LLRs, name the LLRs' column in a header and give --variable"
                )
        if self.sample:
            self._explain(passed, tried)

    def _explain(self, passed: int, tried: int) -> None:
        few = 2 * passed <= tried
        doubtful = tried < SAMPLE and all(one.checked_bits <= _WEAK_CRC for one in self.sample)
        if 4 * passed > 3 * tried and not doubtful:
            return
        count = (
            f"{passed} of {tried} frames pass their CRC" if passed else "no frame passes its CRC"
        )
        if cause := likely_cause(self.sample, self.given):
            say(f"polardv: {count}{', but by chance' * (passed == tried)}: {cause}")
        elif few and tried > passed + self.silent:
            say(
                f"polardv: {count}, and none of the usual causes fits. Check the code and how the "
                "file is stored, and give --nid if it is scrambled; or the signal is too weak"
            )
