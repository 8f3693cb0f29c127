"""Modulations and channels, the SNR at which a code starts to work, and scaling for the quantiser.

Es/N0 is always that of one coded bit, so a symbol of m bits has m times the energy.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from polar_model.errors import InputError
from polar_model.util.arrays import Bits, Reals
from polar_model.util.names import CHANNELS, MODULATIONS

_GRID_DB = np.arange(-32.0, 8.01, 0.05)  # Es/N0; it spans rates from 18/8192 to 1.
_WIDE_GRID_DB = np.arange(-32.0, 36.01, 0.05)  # The same for any modulation and channel.
_SAMPLES = 1 << 14  # Bits from which a capacity is estimated.
_QAM_LEVELS = np.array([1, 3, -1, -3]) * np.sqrt(2 / 5)  # By an axis's bits (TS 38.211 5.1.4).
_TENTH_QUANTILE = 1.2816  # The inverse Gaussian tail at a frame error rate of 0.1.
_LIST_GAP_DB = 0.4  # About what a short list loses to the bound.


def esn0_db(ebn0_db: float, payload_bits: int, coded_bits: int) -> float:
    """Convert Eb/N0, counted over the payload bits, to Es/N0."""
    return ebn0_db + 10 * float(np.log10(payload_bits / coded_bits))


def awgn(coded: Bits | Reals, esn0: float, rng: np.random.Generator) -> Reals:
    """Send `coded` at `esn0` dB and return true LLRs; positive means bit 0."""
    mean = 4 * 10 ** (esn0 / 10)
    noise = rng.standard_normal(len(coded))
    llr: Reals = mean * (1.0 - 2.0 * coded) + np.sqrt(2 * mean) * noise
    return llr


@dataclass(frozen=True)
class Channel:
    """Rayleigh fading is flat, new in every symbol, and known to the receiver."""

    modulation: str = "bpsk"
    fading: str = "awgn"

    def __post_init__(self) -> None:
        for name, known in (self.modulation, MODULATIONS), (self.fading, CHANNELS):
            if name not in known:
                raise InputError(f"{name!r} is unknown; choose from {', '.join(known)}")

    @classmethod
    def named(cls, modulation: str | None, fading: str | None) -> "Channel":
        """What the user has left out is BPSK, or AWGN."""
        return cls(modulation or "bpsk", fading or "awgn")

    def __str__(self) -> str:
        return f"{self.modulation} over {self.fading}"

    def send(self, coded: Bits, esn0: float, rng: np.random.Generator) -> Reals:
        """Send `coded`, or each row of it, at `esn0` dB and return true LLRs; positive means 0."""
        *frames, count = (bits := np.asarray(coded)).shape
        if filler := -count % self._bits:  # Random bits fill the last symbol.
            bits = np.append(bits, rng.integers(0, 2, (*frames, filler), np.uint8), -1)
        if self.modulation == "16qam":
            signs, sizes = bits.reshape(-1, 2, 2).swapaxes(0, 1)
            levels = _QAM_LEVELS[2 * signs + sizes]
        else:
            levels = 1.0 - 2.0 * bits
        return self._received(levels.ravel(), esn0, rng).reshape(bits.shape)[..., :count]

    def noise(self, count: int, esn0: float, rng: np.random.Generator) -> Reals:
        """Return the LLRs of a receiver that expects a signal at `esn0` dB, and gets none."""
        axes = -(-count // self._bits) * min(self._bits, 2)
        return self._received(np.zeros(axes), esn0, rng)[:count]

    @property
    def _bits(self) -> int:
        return {"bpsk": 1, "qpsk": 2, "16qam": 4}[self.modulation]

    def _received(self, levels: Reals, esn0: float, rng: np.random.Generator) -> Reals:
        """`levels` has each symbol's I and then its Q, or for BPSK its I alone."""
        snr: float | Reals = 10 ** (esn0 / 10)
        if self.fading == "rayleigh":  # Once the phase is undone, only the power is left.
            axes = min(self._bits, 2)
            snr = snr * np.repeat(rng.exponential(size=len(levels) // axes), axes)
        mean = 4 * snr
        matched: Reals = mean * levels + np.sqrt(2 * mean) * rng.standard_normal(len(levels))
        if self.modulation != "16qam":
            return matched
        fit = [(matched * level / 2 - snr * level**2).reshape(-1, 2) for level in _QAM_LEVELS]
        signs = np.logaddexp(fit[0], fit[1]) - np.logaddexp(fit[2], fit[3])
        sizes = np.logaddexp(fit[0], fit[2]) - np.logaddexp(fit[1], fit[3])
        return np.hstack([signs, sizes]).ravel()


BPSK_AWGN = Channel()


def threshold_db(bits: int, coded_bits: int, channel: Channel = BPSK_AWGN) -> float:
    """Return the Es/N0 at which about one frame in ten is lost, so that the list has work to do.

    It is the normal approximation to the best code of this size, plus a fixed gap.
    """
    binary = channel.fading == "awgn" and channel.modulation != "16qam"
    capacity, dispersion = _capacity_and_dispersion() if binary else _estimated(channel)
    carried = coded_bits * capacity - np.sqrt(coded_bits * dispersion) * _TENTH_QUANTILE
    enough = carried + np.log2(coded_bits) / 2 >= bits
    return float(_WIDE_GRID_DB[enough.argmax() if enough.any() else len(enough) - 1]) + _LIST_GAP_DB


def normalised(llr: Reals, bits: int, coded_bits: int) -> Reals:
    """Rescale LLRs of unknown scale to the size that true LLRs have at the code's threshold.

    The median magnitude sets the scale, so erasures and a few huge values do not.
    """
    magnitudes = np.abs(llr[llr != 0])
    if not len(magnitudes):
        return llr
    median = np.partition(magnitudes, len(magnitudes) // 2)[len(magnitudes) // 2]
    mean = 4 * 10 ** (threshold_db(bits, coded_bits) / 10)
    wanted = np.median(np.abs(mean + np.sqrt(2 * mean) * _gaussian_quantiles()))
    with np.errstate(over="ignore"):
        scaled: Reals = np.clip(llr / median, -1e6, 1e6) * wanted
    return scaled


@cache
def _capacity_and_dispersion() -> tuple[Reals, Reals]:
    points, weights = np.polynomial.hermite_e.hermegauss(64)
    weights = weights / weights.sum()
    mean = 4 * 10 ** (_GRID_DB[:, None] / 10)
    density = 1 - np.logaddexp(0, -(mean + np.sqrt(2 * mean) * points)) / np.log(2)
    capacity = density @ weights
    return capacity, (density - capacity[:, None]) ** 2 @ weights


@cache
def _estimated(channel: Channel) -> tuple[Reals, Reals]:
    """The capacity and dispersion of one bit, from the size of its LLRs at every second dB."""
    coarse, found = _WIDE_GRID_DB[::40], []
    for esn0 in coarse:
        rng = np.random.default_rng(0)
        size = np.abs(channel.send(rng.integers(0, 2, _SAMPLES, np.uint8), esn0, rng))
        surprise = np.logaddexp(0, np.array([-size, size]))  # Of the likelier bit, and the other.
        density, chance = 1 - surprise / np.log(2), np.exp(-surprise) / _SAMPLES
        capacity = (chance * density).sum()
        found.append((capacity, (chance * (density - capacity) ** 2).sum()))
    logs = np.log(np.maximum(found, 1e-300)).T
    capacities, dispersions = (np.exp(np.interp(_WIDE_GRID_DB, coarse, one)) for one in logs)
    return capacities, dispersions


@cache
def _gaussian_quantiles() -> Reals:
    from statistics import NormalDist

    return np.array([NormalDist().inv_cdf((index + 0.5) / 512) for index in range(512)])
