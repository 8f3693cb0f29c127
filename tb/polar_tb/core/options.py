"""How a user narrows the stimulus."""

from dataclasses import dataclass


@dataclass(frozen=True)
class StimulusOptions:
    """The user's choice of stimulus. What is None is left to the test."""

    link: str | None = None
    a: int | None = None
    g: int | None = None
    snr: float | None = None  # Eb/N0 over the A payload bits, in dB.
    frames: int | None = None
    vectors: str | None = None
    modulation: str | None = None
    channel: str | None = None
