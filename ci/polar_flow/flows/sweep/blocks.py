"""The sweeps of single blocks that a top declares. Each part is one task and one stored file."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import NamedTuple

from polar_flow.flows.sweep.store import ENOUGH_FAILURES, Sweep
from polar_flow.run import Scheduler, replay, result_cache
from polar_flow.tools import Build
from polar_flow.util import progress
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.dut import BuildConfig, Dut
from polar_tb.dut.spec import BlockSweep
from polar_tb.harness.cpp.process import Crash, Process, restarts


class Part(NamedTuple):
    block: int  # Among the top's block sweeps.
    link: str
    number: int
    cases: int


@dataclass(frozen=True)
class BlockStanding:
    name: str
    unit: str
    cases: int
    passed: int
    failed_parts: int

    @property
    def complete(self) -> bool:
        return self.passed == self.cases

    def __str__(self) -> str:
        failed = f"; {self.failed_parts:,} parts failed" * bool(self.failed_parts)
        return f"{self.name}: {self.passed:,} of {self.cases:,} {self.unit} passed{failed}"


def parts(sweep: Sweep) -> list[Part]:
    """A sample of the classes has none, since the blocks' sweeps are whole or not at all."""
    blocks = () if sweep.sample else sweep.dut.spec.tb.block_sweeps()
    return [
        Part(index, link, *part)
        for index, block in enumerate(blocks)
        for link in sweep.links
        for part in block.parts(link).items()
    ]


def simulate(sweep: Sweep, wanted: Sequence[Part], pool: Scheduler) -> None:
    """Run those that have no result yet, and store each as it ends."""
    if not (waiting := [part for part in wanted if _load(sweep, part) is None]):
        return
    for block in sweep.dut.spec.tb.block_sweeps():
        pool.prepare(_build(sweep.dut, block).ensure)
    total, left = (sum(part.cases for part in some) for some in (wanted, waiting))
    failed = 0
    with progress(total, "case", total - left) as bar:
        for part, failures in pool.completed(partial(_checked, sweep, sweep.key), waiting):
            result_cache.save(*_stored_as(sweep, part), [*map(asdict, failures)])
            bar.update(part.cases)
            if (failed := failed + len(failures)) >= ENOUGH_FAILURES:
                return


def failures(sweep: Sweep, wanted: Sequence[Part]) -> list[Failure]:
    """Return the stored ones. Parts that have no result are one more."""
    again = replay.design_variables(sweep.dut) | {"SEED": sweep.seed, "OUT": sweep.out}
    found, missing = [], 0
    for part in wanted:
        missing += (stored := _load(sweep, part)) is None
        for failure in stored or ():
            name = sweep.dut.spec.tb.block_sweeps()[part.block].name.replace(" ", "-")
            failure.test = replay.run_name(sweep.dut, f"sweep-{name}-{part.link}", sweep.seed)
            failure.rerun = failure.replay = replay.command("sweep", again | {"LINK": part.link})
            found.append(failure)
    rest, got = replay.command("sweep", again), f"{missing:,} without one"
    return found + [Failure("parts", "a result for each", got, test="sweep", replay=rest)] * bool(
        missing
    )


def standing(sweep: Sweep) -> list[BlockStanding]:
    stored, found = [(part, _load(sweep, part)) for part in parts(sweep)], []
    for index, block in enumerate(sweep.dut.spec.tb.block_sweeps() if stored else ()):
        own = [(part.cases, failed) for part, failed in stored if part.block == index]
        counts = sum(cases for cases, _ in own), sum(cases for cases, bad in own if bad == [])
        found.append(
            BlockStanding(block.name, block.cases, *counts, sum(bool(bad) for _, bad in own))
        )
    return found


def _stored_as(sweep: Sweep, part: Part) -> tuple[Path, str]:
    name = f"block{part.block}-{part.link}-{part.number:04}"
    return sweep.folder / f"{name}.json", f"{sweep.key} {name}"


def _load(sweep: Sweep, part: Part) -> list[Failure] | None:
    stored = result_cache.load(*_stored_as(sweep, part))
    return None if stored is None else [Failure(**failure) for failure in stored]


def _build(dut: Dut, block: BlockSweep) -> Build:
    text = {f"{dut.name}/{block.bench.name}": block.bench.read_text()}
    config = BuildConfig(block.bench.stem, {}, generated=text, traced=False, is_bench=True)
    return Build(dut.spec, config, dut.rtl, fast=True)


@restarts
def _checked(sweep: Sweep, key: str, part: Part) -> list[Failure]:
    failures = _check(sweep.dut, part)
    sweep.check_unchanged(key)
    return failures


def _check(dut: Dut, part: Part) -> list[Failure]:
    block = dut.spec.tb.block_sweeps()[part.block]
    process = Process(_build(dut, block).ensure() / "native", 1, part.number)
    try:
        block.check(process, part.link, part.number)
    except Mismatch as mismatch:
        return [mismatch.failure]
    except Crash as crash:
        return [Failure("run", "a simulator that goes on", str(crash))]
    finally:
        process.close()
    return []
