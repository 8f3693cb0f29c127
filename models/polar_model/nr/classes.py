"""Maps every legal (A, G) of a link to its class: the `PolarCode` that a decoder is told about."""

import hashlib
from dataclasses import dataclass
from functools import cache
from itertools import product
from pathlib import Path

import numpy as np
from filelock import FileLock
from numpy.typing import NDArray

from polar_model.code import MAX_N
from polar_model.nr import config, construction
from polar_model.nr.config import MAX_E, MIN_PAYLOAD, PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.util.arrays import Indices
from polar_model.util.cache import cache_dir, digest, writable_cache

_SOURCES = sorted([*Path(__file__).parent.glob("*.py"), *Path(__file__).parents[1].glob("*.py")])


@dataclass(frozen=True)
class ClassMap:
    """Classes are numbered in the order of their first pair, by A and then G."""

    link: str
    table: NDArray[np.int32]  # The class of each (K, E), or -1.
    examples: Indices  # The first (A, G) of each class, and its N.
    pairs: Indices  # How many pairs each class has, those with padded payloads included.

    def __len__(self) -> int:
        return len(self.pairs)

    def example(self, index: int) -> NrConfig:
        return NrConfig(self.link, *self.examples[index, :2].tolist())

    def member(self, index: int, rng: np.random.Generator) -> NrConfig:
        """Draw a pair of the class: first its E, and then one of the ways to have that K and E."""
        first = self.example(index)
        e, a = (
            int(rng.choice(np.flatnonzero(self.table[first.k] == index))),
            first.k - first.check.crc.length,
        )
        pairs = [(size, e) for size in (a, *range(1, MIN_PAYLOAD * (a == MIN_PAYLOAD)))]
        pairs += product((2 * a - 1, 2 * a), (2 * e, 2 * e + 1))
        legal = (
            p
            for p in pairs
            if p[0] in PAYLOAD_RANGE[self.link] and p[1] in coded_range(self.link, p[0])
        )
        codes = (NrConfig(self.link, *pair) for pair in legal)
        members = [one for one in codes if (one.k, one.e) == (first.k, e)]
        return members[rng.integers(len(members))]

    def fitting(self, n_max: int) -> Indices:
        return np.flatnonzero(self.examples[:, 2] <= n_max)

    def row(self, a: int) -> NDArray[np.int32]:
        """Return the class of each legal G for this payload size."""
        return self.table[_sizes(self.link, a)]

    def index(self, pair: NrConfig) -> int:
        return int(self.table[pair.k, pair.e])

    @property
    def padded_pairs(self) -> int:
        """Pairs with A under 12. They are legal, but usually not counted."""
        short = (a for a in PAYLOAD_RANGE[self.link] if a < MIN_PAYLOAD)
        return sum(len(coded_range(self.link, a)) for a in short)


@cache
def class_map(link: str) -> ClassMap:
    """Return the map of `link`. It is computed once for each version of the model, and cached."""
    name = "classes", f"{link}-{digest(_SOURCES)}.npz"
    if found := _stored(link, cache_dir().joinpath(*name)):
        return found
    with FileLock((path := writable_cache(*name)).with_suffix(".lock")):
        if not (found := _stored(link, path)):
            found = _enumerate(link)
            np.savez_compressed(path, table=found.table, examples=found.examples, pairs=found.pairs)
    return found


def _stored(link: str, path: Path) -> ClassMap | None:
    try:
        with np.load(path) as stored:
            return ClassMap(link, stored["table"], stored["examples"], stored["pairs"])
    except Exception:  # Missing or damaged: zipfile, zlib and numpy each have several errors.
        return None


def _sizes(link: str, a: int) -> tuple[Indices, Indices]:
    """Return K and E for each legal G."""
    legal = coded_range(link, a)
    g = np.arange(legal.start, legal.stop, legal.step)
    segments = config.segment_count(link, a, g)
    return config.info_bits(link, a, segments), g // segments


def _enumerate(link: str) -> ClassMap:
    """Visit every pair. Only a repeated call of a pure function with equal arguments is skipped."""
    table = np.full((MAX_N, MAX_E + 1), -1, np.int32)
    by_recipe: dict[construction.Recipe, int] = {}
    by_code: dict[bytes, int] = {}
    examples: list[tuple[int, int, int]] = []
    pairs = np.zeros(table.size, np.int64)
    for a in sorted(PAYLOAD_RANGE[link], key=lambda a: a < MIN_PAYLOAD):
        k, e = _sizes(link, a)
        crc, legal = config.payload_check(link, a).crc.name.encode(), coded_range(link, a)
        new, classes = np.flatnonzero(table[k, e] < 0), []
        found = zip(new.tolist(), k[new].tolist(), e[new].tolist(), strict=True)
        for offset, one_k, one_e in found:
            recipe = config.code_recipe(link, one_k, one_e)
            if recipe not in by_recipe:
                code = hashlib.sha256(crc + construction.leaf_roles(*recipe)).digest()
                by_recipe[recipe] = by_code.setdefault(code, len(by_code))
                if len(examples) < len(by_code):
                    examples.append((a, legal[offset], recipe[2]))
            classes.append(by_recipe[recipe])
        table[k[new], e[new]] = classes
        np.add.at(pairs, table[k, e], 1)
    return ClassMap(link, table, np.array(examples), pairs[: len(examples)].copy())
