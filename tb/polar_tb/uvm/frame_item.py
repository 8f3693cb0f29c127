"""The sequence item of a whole frame."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from pyuvm import uvm_sequence_item

from polar_model import channel
from polar_model.errors import InputError
from polar_model.nr.config import LINKS
from polar_tb.core.frame import Frame
from polar_tb.seq_lib.stimulus import Stimulus

_FIELDS = "link", "a", "g", "snr", "noiseless", "rnti", "payload"


class FrameItem(uvm_sequence_item):
    """What is given constrains it, and `randomize` draws the rest from the test's seed.

    `snr` is Eb/N0 over the payload bits, in dB. A `noiseless` frame has to decode to its payload.
    """

    def __init__(
        self,
        name: str = "frame",
        *,
        link: str | None = None,
        a: int | None = None,
        g: int | None = None,
        snr: float | None = None,
        noiseless: bool = False,
        rnti: int | None = None,
        payload: ArrayLike | None = None,
    ) -> None:
        super().__init__(name)
        self.link, self.a, self.g, self.snr, self.noiseless = link, a, g, snr, noiseless
        self.rnti, self.payload = rnti, payload
        self.segments: list[Frame] = []  # As they cross the ports. Set them to send any packets.
        self._drawn: dict[str, object] = {}
        self._unsent: dict[str, object] = {}  # All fields, from `randomize` until it is sent.

    def randomize(self, make: Stimulus) -> None:
        """Draw every field that is None or was drawn before, and make the segments."""
        kept = {key for key, value in self._drawn.items() if getattr(self, key) is value}
        free = [key for key in _FIELDS if key in kept or getattr(self, key) is None]
        for key in free:
            setattr(self, key, None)
        self._draw(make)
        self._drawn = {key: getattr(self, key) for key in (*free, "segments")}
        self._unsent = {key: getattr(self, key) for key in _FIELDS}

    def next_segments(self, make: Stimulus) -> list[Frame]:
        """Return what to send. An item that was sent or changed since its draw is drawn again."""
        if not self.segments or self.segments is self._drawn.get("segments"):
            unsent = self._unsent.items()
            if not unsent or any(getattr(self, key) is not value for key, value in unsent):
                self.randomize(make)
            self._unsent = {}
        return self.segments

    def _draw(self, make: Stimulus) -> None:
        if self.link not in (None, *LINKS):
            raise InputError(f"unknown link {self.link!r}; choose from {', '.join(LINKS)}")
        if self.noiseless and self.snr is not None:
            raise InputError("a noiseless frame has no snr")
        a = self.a if self.a is not None or self.payload is None else np.size(self.payload)
        code: Any = make.any_code(self.link, a, self.g)
        drawn = getattr(code, "link", None), code.a, code.g
        if any(
            want not in (None, got) for want, got in zip((self.link, a, self.g), drawn, strict=True)
        ):
            raise InputError(f"this build decodes only {code}")
        self.link, self.a, self.g = drawn
        self.rnti = make.rnti() if self.rnti is None else self.rnti
        self.payload = bits = make.bits(code.a) if self.payload is None else np.array(self.payload)
        if bits.shape != (code.a,) or not np.isin(bits, (0, 1)).all():
            raise InputError(f"the payload must be {code.a} bits, each 0 or 1")
        if self.noiseless:
            self.segments = make.clean(code, bits.astype(np.uint8), self.rnti)
            return
        offset = channel.esn0_db(0, code.a, code.g)
        if self.snr is None:  # Around the code's threshold.
            self.snr = channel.threshold_db(code.k, code.e) + make.rng.uniform(-1.5, 2) - offset
        self.segments = make.at_snr(code, self.snr + offset, 0, bits.astype(np.uint8), self.rnti)
