"""Constrained-random configurations."""

from collections.abc import Sequence

import numpy as np

from polar_model.errors import InputError
from polar_model.nr.config import PAYLOAD_RANGE, NrConfig, coded_range

_LINK_WEIGHTS = {"dl": 6, "ul": 13, "bch": 1}


def random_config(
    rng: np.random.Generator, link: str | None = None, a: int | None = None, g: int | None = None
) -> NrConfig:
    """Draw what is left open. Sizes are log-uniform, so that every N and mode is common.

    The sidelink comes only when it is named: to a decoder its codes are those of `dl` and `bch`.
    """
    sizes = {name: _payloads(name, a, g) for name in ([link] if link else _LINK_WEIGHTS)}
    if not (links := [name for name in sizes if sizes[name]]):
        if link and a is not None:  # Let the configuration say which of the two is wrong.
            NrConfig(link, a, coded_range(link, a)[0] if g is None else g)
        fixed = " and ".join(f"{n}={v}" for n, v in (("A", a), ("G", g)) if v is not None)
        raise InputError(f"no legal configuration on {link or 'any link'} has {fixed}")
    weights = np.array([_LINK_WEIGHTS.get(name, 1) for name in links])
    link = links[rng.choice(len(links), p=weights / weights.sum())]
    a = _skewed(rng, sizes[link], 12)
    return NrConfig(link, a, g or _skewed(rng, coded_range(link, a), a / 16))


def _payloads(link: str, a: int | None, g: int | None) -> Sequence[int]:
    """Return the legal payload sizes that agree with what is fixed."""
    sizes: Sequence[int] = PAYLOAD_RANGE[link]
    if a is not None:
        sizes = [a] if a in sizes else []
    return sizes if g is None else [size for size in sizes if g in coded_range(link, size)]


def _skewed(rng: np.random.Generator, values: Sequence[int], knee: float) -> int:
    """Draw an index that is about uniform up to `knee`, and log-uniform beyond."""
    index = knee * ((1 + len(values) / knee) ** rng.random() - 1)
    return values[min(int(index), len(values) - 1)]
