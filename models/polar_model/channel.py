"""BPSK over AWGN, the SNR at which a code starts to work, and scaling for the quantiser."""

from functools import cache

import numpy as np

from polar_model.arithmetic import Reals
from polar_model.crc import Bits

_GRID_DB = np.arange(-32.0, 8.01, 0.05)  # Es/N0; it spans rates from 18/8192 to 1.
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


def threshold_db(bits: int, coded_bits: int) -> float:
    """Return the Es/N0 at which about one frame in ten is lost, so that the list has work to do.

    It is the normal approximation to the best code of this size, plus a fixed gap.
    """
    capacity, dispersion = _capacity_and_dispersion()
    carried = coded_bits * capacity - np.sqrt(coded_bits * dispersion) * _TENTH_QUANTILE
    enough = carried + np.log2(coded_bits) / 2 >= bits
    return float(_GRID_DB[enough.argmax() if enough.any() else -1]) + _LIST_GAP_DB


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
def _gaussian_quantiles() -> Reals:
    from statistics import NormalDist

    return np.array([NormalDist().inv_cdf((index + 0.5) / 512) for index in range(512)])
