"""The plan of a sweep, and its results on disk: one small file for each chunk of classes.

A file is written whole or not at all, and its name says which classes it holds. So a sweep can be
stopped anywhere, and the folders of several shards can be copied together, with nothing lost and
nothing counted twice. A file that is damaged, or was made from other sources, counts as missing.
"""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cache, cached_property
from pathlib import Path

import numpy as np

from polar_flow.run import fingerprint, result_cache
from polar_flow.tools import Build
from polar_model.decoding import host
from polar_model.decoding.decoder import codes_of
from polar_model.errors import InputError
from polar_model.nr.classes import class_map
from polar_model.nr.codes import ALL, Codes
from polar_model.nr.config import LINKS, PAYLOAD_RANGE, coded_range, segment_count
from polar_model.util.arrays import Indices
from polar_model.util.cache import digest
from polar_tb.core.outcome import CheckCounts, Failure
from polar_tb.dut import Dut
from polar_tb.harness.cpp.class_check import FAILED, Chunk, ChunkResult

CHUNK = 256
ENOUGH_FAILURES = 20  # A run stops once it has found this many.

NOT_RUN, BEYOND_BUILD = 0, -2  # Like FAILED, in place of a cycle count.


@dataclass(frozen=True)
class Sweep:
    """Every class of `links` that the build takes; with `sample`, a seeded draw of the uplink's."""

    dut: Dut
    out: Path
    seed: int = 1
    links: tuple[str, ...] = LINKS
    sample: int | None = None

    @cached_property
    def key(self) -> str:
        return self.current_key()

    def current_key(self) -> str:
        simulator = fingerprint.simulator(Build.of(self.dut, fast=True))
        return digest([fingerprint.design_sources(self.dut), simulator, self.dut.model, self.seed])

    def check_unchanged(self, key: str) -> None:
        if self.current_key() != key:
            raise InputError("the sources changed while the sweep ran; run it again")

    @property
    def folder(self) -> Path:
        return self.out / "classes" / f"{self.dut.name}-{self.key}"

    def fitting(self, link: str) -> Indices:
        """Return the classes that the build takes."""
        return _fitting(link, (model := self.dut.model).n_max, codes_of(model))

    def classes(self, link: str) -> Indices:
        fitting = self.fitting(link)
        if link != "ul" or self.sample is None:
            return fitting
        return np.sort(np.random.default_rng(self.seed).permutation(fitting)[: self.sample])

    def chunks(self) -> Iterator[Chunk]:
        for link in self.links:
            classes = self.classes(link)
            for start in range(0, len(classes), CHUNK):
                yield Chunk(link, tuple(classes[start : start + CHUNK].tolist()))

    def _stored_as(self, chunk: Chunk) -> tuple[Path, str]:
        return self.folder / f"{chunk.name}.json", f"{self.key} {chunk.name}"

    def save(self, chunk: Chunk, result: ChunkResult) -> None:
        result_cache.save(*self._stored_as(chunk), asdict(result))

    def load(self, chunk: Chunk) -> ChunkResult | None:
        if not (data := result_cache.load(*self._stored_as(chunk))):
            return None
        failures = [Failure(**failure) for failure in data["failures"]]
        return ChunkResult(data["cycles"], CheckCounts(**data["tally"]), failures)


@cache
def _fitting(link: str, n_max: int, codes: Codes) -> Indices:
    fitting = (classes := class_map(link)).fitting(n_max)
    if replace(codes, plain=True) == ALL:
        return fitting
    fitting = fitting[np.isin(classes.examples[fitting, 2], codes.lengths) & (link in codes.links)]
    return fitting[[codes.takes(classes.example(index)) for index in fitting]]


def why_not(dut: Dut) -> str:
    """Return why the decoder has no classes to sweep, if that is so."""
    if dut.spec.one_code:
        return (
            f"a build of {dut.name} decodes one code, so there is nothing to sweep; "
            "regress runs its listed codes, and sim takes any other as LINK, A and G"
        )
    if not (codes := codes_of(dut.model)).has_5g:
        return f"{dut.name} takes only {codes}, so there is nothing to sweep; regress runs those"
    return ""


@dataclass(frozen=True)
class LinkStanding:
    """The cycle count of each class of a link, or why it has none."""

    link: str
    cycles: Indices
    planned: Indices
    whole: bool = False  # The cycles are of one whole frame of the class, and others may take more.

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
        segments = segment_count(self.link, a, np.arange(legal.start, legal.stop, legal.step))
        return self.cycles[class_map(self.link).row(a)] * (1 if self.whole else segments)

    def summary(self) -> dict[str, int | str | None]:
        classes, passed = class_map(self.link), self.cycles > 0
        slowest, drawn = int(self.cycles.argmax()), "a pair drawn from the class of " * self.whole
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
            "slowest": f"{drawn}{classes.example(slowest)}" if passed.any() else None,
        }

    def __str__(self) -> str:
        data = self.summary()
        text = f"{self.link}: {data['passed']:,} of {data['classes']:,} classes passed, "
        text += f"covering {data['pairs_covered']:,} of {data['pairs']:,} pairs"
        text += f"; {data['failed']:,} failed" * bool(data["failed"])
        text += f"; {data['beyond_build']:,} are beyond this build" * bool(data["beyond_build"])
        most = "the slowest frame took" if self.whole else "at most"
        slowest = f"; {most} {data['max_cycles']} cycles ({data['slowest']})"
        if data["max_frame_cycles"] != data["max_cycles"]:
            slowest += f", and {data['max_frame_cycles']} for a frame of two segments"
        return text + slowest * bool(data["slowest"])


def standing(sweep: Sweep) -> list[LinkStanding]:
    """Read what the folder holds, from this run and from any other with the same key."""
    cycles = {link: np.full(len(class_map(link)), BEYOND_BUILD) for link in sweep.links}
    for link in sweep.links:
        cycles[link][sweep.fitting(link)] = NOT_RUN
    for chunk in sweep.chunks():
        if result := sweep.load(chunk):
            cycles[chunk.link][list(chunk.classes)] = result.cycles
    whole = bool(host.recovering(sweep.dut.model))
    return [LinkStanding(link, cycles[link], sweep.classes(link), whole) for link in sweep.links]
