"""`polardv sweep`: every class of 5G codes on the RTL, through the batch harness."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import Any

from polar_flow.flows.sweep import blocks
from polar_flow.flows.sweep.store import ENOUGH_FAILURES, Sweep, standing, why_not
from polar_flow.run import Cluster, Scheduler, provenance, replay, reproduce, results, scope
from polar_flow.tools import Build
from polar_flow.util import out_folder, progress, say
from polar_model.errors import InputError
from polar_tb.core.no_model import has_model
from polar_tb.core.outcome import CheckCounts, Failure
from polar_tb.dut import Dut
from polar_tb.harness.cpp.class_check import FAILED, Chunk, ChunkResult, check_chunk
from polar_tb.harness.cpp.process import restarts
from polar_tb.seq_lib import Stimulus


def run(sweep: Sweep, shard: tuple[int, int], cluster: Cluster) -> bool:
    dut, out, (index, count) = sweep.dut, sweep.out, shard
    with out_folder.renewed(out):  # It is held no longer, so that shards can share a folder.
        pass
    out_folder.hold(out / f"sweep-{dut.name}-{index}-of-{count}")
    if reason := why_not(dut):
        raise InputError(reason)
    if not any(len(sweep.fitting(link)) for link in sweep.links):
        raise InputError(f"{dut.name} is not declared for the link {sweep.links[0]}")
    if not (chunks := list(sweep.chunks())[index - 1 :: count]):
        raise InputError(f"SHARD={index}/{count} is empty: there are fewer chunks than shards")
    with Scheduler(cluster, dut) as pool:
        blocks.simulate(sweep, parts := blocks.parts(sweep)[index - 1 :: count], pool)
        simulate(sweep, chunks, pool)
    (tally, failures), links = collect(sweep, chunks), standing(sweep)
    failures, swept = blocks.failures(sweep, parts) + failures, blocks.standing(sweep)
    complete = all(link.complete for link in links) and all(block.complete for block in swept)
    more: dict[str, object] = {"rtl": str(provenance.rtl_folder(dut)), "parameters": dut.settings}
    more |= {"sample": sweep.sample}
    more |= {"shard": f"{index}/{count}", "complete": complete}
    more |= {"blocks": [*map(asdict, swept)]} if swept else {}
    more |= {"links": {link.link: link.summary() for link in links}}
    more |= provenance.of([dut]) | {"cycles_by_code": results.figures(tally)["cycles_by_code"]}
    more |= (checked := scope.keys([dut], tally=tally))
    with out_folder.renewed(out):
        passed = results.write(out, dut.name, sweep.seed, tally, failures, **more)
        results.write_junit(out, {f"{dut.name}-sweep-{index}-of-{count}": failures})
    print(*results.grouped(failures), *swept, *links, *scope.lines(checked, tally), sep="\n")
    part = f", shard {index}/{count}" * (count > 1)
    print(f"{'PASS' if passed else 'FAIL'} sweep of {dut.name}{part}: {results.summary(tally)}")
    return passed


def simulate(sweep: Sweep, chunks: Sequence[Chunk], pool: Scheduler) -> None:
    """Run those of `chunks` that have no result yet, and store each as it ends."""
    waiting = [chunk for chunk in chunks if _is_open(sweep, chunk)]
    if not waiting:
        return
    pool.prepare(_warm_up, sweep.dut)
    total, left = (sum(len(chunk.classes) for chunk in some) for some in (chunks, waiting))
    pool.connect()
    with progress(total, "class", total - left) as bar:
        _run_pool(sweep, pool, waiting, bar)


def _warm_up(dut: Dut) -> None:
    """Build the RTL and compile the model, so that the workers find both in the cache."""
    Build.of(dut, fast=True).ensure()
    if has_model(model := dut.model):
        make = Stimulus(model, 0, "")
        frame = make.noisy(make.shortest()[0])[0]
        model.predict(frame.config, frame.llrs)


def _is_open(sweep: Sweep, chunk: Chunk) -> bool:
    """A crash or a timeout may have been the machine's fault, so such a chunk is tried again."""
    result = sweep.load(chunk)
    return not result or any(failure.field == "run" for failure in result.failures)


def collect(sweep: Sweep, chunks: Sequence[Chunk]) -> tuple[CheckCounts, list[Failure]]:
    """Add up the stored results of `chunks`. Classes that have none are a failure."""
    tally, failures, missing = CheckCounts(), [], 0
    design = replay.design_variables(sweep.dut)
    again = design | {"SEED": sweep.seed, "SAMPLE": sweep.sample}
    for chunk in chunks:
        if not (result := sweep.load(chunk)):
            missing += len(chunk.classes)
            continue
        tally.add(result.tally)
        for failure in result.failures:
            failure.test = replay.run_name(sweep.dut, f"sweep-{chunk.link}", sweep.seed)
            failure.rerun = failure.replay = replay.command("sweep", again | {"LINK": chunk.link})
            replay.save_frame(failure, design, sweep.out)
            failures.append(failure)
    if missing:
        link = sweep.links[0] if len(sweep.links) == 1 else None
        rest = replay.command("sweep", again | {"LINK": link, "OUT": sweep.out})
        got = f"{missing:,} without one"
        failures.append(Failure("classes", "a result for each", got, test="sweep", replay=rest))
    return tally, failures


def _run_pool(sweep: Sweep, pool: Scheduler, chunks: Sequence[Chunk], bar: Any) -> None:
    found = 0
    for chunk, result in pool.completed(partial(_check, sweep, sweep.key), chunks):
        sweep.save(chunk, result)
        bar.update(len(chunk.classes))
        if (found := found + result.cycles.count(FAILED)) >= ENOUGH_FAILURES:
            say(f"stopping after {found} failed classes; another run goes on from here")
            return


@restarts
def _check(sweep: Sweep, key: str, chunk: Chunk) -> ChunkResult:
    """On a worker, with a build from its own cache."""
    programs = Build.of(sweep.dut, fast=True).ensure()
    result = check_chunk(programs / "native", sweep.dut, sweep.seed, chunk)
    for failure in result.failures:
        reproduce.narrow(failure, sweep.dut, programs)
    sweep.check_unchanged(key)
    return result
