"""The plan of a sweep, and its results on disk: one small file for each chunk of classes.

A file is written whole or not at all, and its name says which classes it holds. So a sweep can be
stopped anywhere, and the folders of several shards can be copied together, with nothing lost and
nothing counted twice. A file that is damaged, or was made from other sources, counts as missing.
"""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from polar_flow import fingerprint, stored
from polar_flow.build import Build
from polar_model.cache import digest
from polar_model.decoder import Decoder
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, PAYLOAD_RANGE, coded_range, segment_count
from polar_model.nr.construction import Indices
from polar_tb.catalogue import load_top
from polar_tb.native.classes import FAILED, Chunk, ChunkResult
from polar_tb.outcome import Failure, Tally
from polar_tb.tops import Settings, Top

CHUNK = 256

NOT_RUN, BEYOND_BUILD = 0, -2  # Like FAILED, in place of a cycle count.


@dataclass(frozen=True)
class Sweep:
    """Every class of `links` that the build takes; with `sample`, a seeded draw of the uplink's."""

    top_name: str
    chosen: Mapping[str, str]
    rtl: Path
    out: Path
    seed: int = 1
    links: tuple[str, ...] = LINKS
    sample: int | None = None

    @property
    def top(self) -> Top:
        return load_top(self.top_name)

    @cached_property
    def settings(self) -> Settings:
        return self.top.settings(self.chosen)

    @cached_property
    def key(self) -> str:
        return self.current_key()

    @property
    def build(self) -> Build:
        return Build(self.top, self.top.design(self.settings), self.rtl, fast=True)

    @property
    def model(self) -> Decoder:
        return self.top.model(self.settings)

    def current_key(self) -> str:
        sources = fingerprint.sweep_sources(self.top, self.rtl)
        return digest([sources, fingerprint.simulator(self.build), self.model, self.seed])

    @property
    def folder(self) -> Path:
        return self.out / "classes" / f"{self.top_name}-{self.key}"

    def classes(self, link: str) -> Indices:
        fitting = class_map(link).fitting(self.model.n_max)
        if link != "ul" or self.sample is None:
            return fitting
        return np.sort(np.random.default_rng(self.seed).permutation(fitting)[: self.sample])

    def chunks(self) -> Iterator[Chunk]:
        for link in self.links:
            classes = self.classes(link)
            for start in range(0, len(classes), CHUNK):
                yield Chunk(link, tuple(classes[start : start + CHUNK].tolist()))

    def save(self, chunk: Chunk, result: ChunkResult) -> None:
        stored.save(self.folder / f"{chunk.name}.json", f"{self.key} {chunk.name}", asdict(result))

    def load(self, chunk: Chunk) -> ChunkResult | None:
        if not (
            data := stored.load(self.folder / f"{chunk.name}.json", f"{self.key} {chunk.name}")
        ):
            return None
        failures = [Failure(**failure) for failure in data["failures"]]
        return ChunkResult(data["cycles"], Tally(**data["tally"]), failures)


@dataclass(frozen=True)
class LinkStanding:
    """The cycle count of each class of a link, or why it has none."""

    link: str
    cycles: Indices
    planned: Indices

    @property
    def complete(self) -> bool:
        return bool((self.cycles[self.planned] > 0).all())

    @cached_property
    def slowest_frame(self) -> int:
        """The most cycles of any covered (A, G), summed over its segments."""
        return max(int(self.frame_cycles(a).max()) for a in PAYLOAD_RANGE[self.link])

    def frame_cycles(self, a: int) -> Indices:
        """Return the cycles of each legal G, summed over segments; 0 or less if uncovered."""
        legal = coded_range(self.link, a)
        segments = segment_count(self.link, a, np.arange(legal.start, legal.stop))
        return self.cycles[class_map(self.link).row(a)] * segments

    def summary(self) -> dict[str, int | str | None]:
        classes, passed = class_map(self.link), self.cycles > 0
        slowest = int(self.cycles.argmax())
        return {
            "classes": len(classes),
            "planned": len(self.planned),
            "passed": int(passed.sum()),
            "failed": int((self.cycles == FAILED).sum()),
            "beyond_build": int((self.cycles == BEYOND_BUILD).sum()),
            "pairs": int(classes.pairs.sum()),
            "pairs_covered": int(classes.pairs[passed].sum()),
            "max_cycles": int(self.cycles[slowest]) if passed.any() else None,
            "max_frame_cycles": self.slowest_frame if passed.any() else None,
            "slowest": str(classes.example(slowest)) if passed.any() else None,
        }

    def __str__(self) -> str:
        data = self.summary()
        text = (
            f"{self.link}: {data['passed']:,} of {data['classes']:,} classes passed, "
            f"covering {data['pairs_covered']:,} of {data['pairs']:,} pairs"
        )
        text += f"; {data['failed']:,} failed" * bool(data["failed"])
        text += f"; {data['beyond_build']:,} are beyond this build" * bool(data["beyond_build"])
        slowest = f"; at most {data['max_cycles']} cycles ({data['slowest']})"
        if data["max_frame_cycles"] != data["max_cycles"]:
            slowest += f", and {data['max_frame_cycles']} for a frame of two segments"
        return text + slowest * bool(data["slowest"])


def standing(sweep: Sweep) -> list[LinkStanding]:
    """Read what the folder holds, from this run and from any other with the same key."""
    cycles = {link: np.full(len(class_map(link)), BEYOND_BUILD) for link in sweep.links}
    for link in sweep.links:
        cycles[link][class_map(link).fitting(sweep.model.n_max)] = NOT_RUN
    for chunk in sweep.chunks():
        if result := sweep.load(chunk):
            cycles[chunk.link][list(chunk.classes)] = result.cycles
    return [LinkStanding(link, cycles[link], sweep.classes(link)) for link in sweep.links]
