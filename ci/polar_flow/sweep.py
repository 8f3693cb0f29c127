"""`polardv sweep`: every class of 5G codes on the RTL, through the native harness."""

from argparse import Namespace
from collections.abc import Mapping, Sequence
from concurrent.futures import as_completed
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from polar_flow import asked, out_folder, replay, results
from polar_flow.console import progress, say
from polar_flow.identity import Identity, portable
from polar_flow.sweep_store import Sweep, standing
from polar_flow.workers import LOCAL, Pool, Where
from polar_model.errors import InputError
from polar_model.nr.config import LINKS, NrConfig
from polar_tb import paths
from polar_tb.native.classes import FAILED, Chunk, ChunkResult, check_chunk
from polar_tb.native.process import HarnessKilled
from polar_tb.outcome import Failure, Tally
from polar_tb.stimulus import Stimulus

ENOUGH_FAILURES = 20  # A run stops once it has found this many.
_RESTARTS = 5


def main(args: Namespace) -> int:
    out = Path(args.out or out_folder.SIGNOFF)
    with out_folder.renewed(out):  # It is held no longer, so that shards can share a folder.
        pass
    rtl, links = asked.rtl(args), (args.link,) if args.link else LINKS
    sweep = Sweep(args.top, args.parameters, rtl, out, args.seed, links, args.sample)
    if sweep.top.one_code:
        raise InputError(
            f"a build of {args.top} decodes one code, so there is nothing to sweep; "
            "regress runs its listed codes, and sim takes any other as LINK, A and G"
        )
    index, count = args.shard
    chunks = list(sweep.chunks())[index - 1 :: count]
    if not chunks:
        raise InputError(f"SHARD={index}/{count} is empty: there are fewer chunks than shards")
    run(sweep, chunks, Where.of(args))

    tally, failures = collect(sweep, chunks)
    links_now = standing(sweep)
    with out_folder.renewed(out):
        passed = results.write(
            out,
            args.top,
            args.seed,
            tally,
            failures,
            rtl=str(rtl),
            parameters=sweep.settings,
            sample=args.sample,
            shard=f"{index}/{count}",
            complete=all(link.complete for link in links_now),
            links={link.link: link.summary() for link in links_now},
        )
        results.write_junit(out, {f"{args.top}-sweep-{index}-of-{count}": failures})
    print(*results.grouped(failures), *links_now, sep="\n")
    shard = f", shard {index}/{count}" * (count > 1)
    print(f"{'PASS' if passed else 'FAIL'} sweep of {args.top}{shard}: {results.summary(tally)}")
    return 0 if passed else 1


def run(sweep: Sweep, chunks: Sequence[Chunk], where: Where = LOCAL) -> None:
    """Run those of `chunks` that have no result yet, and store each as it ends."""
    waiting = [chunk for chunk in chunks if _is_open(sweep, chunk)]
    if not waiting:
        return
    if where == LOCAL:  # Here, so that the workers find both made.
        sweep.build.ensure()
        _compile_model(sweep)
    total, left = (sum(len(chunk.classes) for chunk in some) for some in (chunks, waiting))
    with Pool(where, Identity.of(sweep.rtl)) as pool:
        pool.connect()
        with progress(total, "class", total - left) as bar:
            _run_pool(sweep, pool, waiting, bar)


def _is_open(sweep: Sweep, chunk: Chunk) -> bool:
    """A crash or a timeout may have been the machine's fault, so such a chunk is tried again."""
    result = sweep.load(chunk)
    return not result or any(failure.field == "run" for failure in result.failures)


def collect(sweep: Sweep, chunks: Sequence[Chunk]) -> tuple[Tally, list[Failure]]:
    """Add up the stored results of `chunks`. Classes that have none are a failure."""
    tally, failures, missing = Tally(), [], 0
    design = replay.design_variables(sweep.top_name, sweep.chosen, sweep.rtl)
    again = design | {"SEED": sweep.seed, "SAMPLE": sweep.sample}
    for chunk in chunks:
        if not (result := sweep.load(chunk)):
            missing += len(chunk.classes)
            continue
        tally.add(result.tally)
        for failure in result.failures:
            failure.test = replay.run_name(
                sweep.top_name, sweep.chosen, f"sweep-{chunk.link}", sweep.seed
            )
            failure.rerun = replay.command("sweep", again | {"LINK": chunk.link})
            replay.save_frame(failure, design, sweep.out)
            failures.append(failure)
    if missing:
        link = sweep.links[0] if len(sweep.links) == 1 else None
        rest = replay.command("sweep", again | {"LINK": link, "OUT": sweep.out})
        got = f"{missing:,} without one"
        failures.append(Failure("classes", "a result for each", got, test="sweep", replay=rest))
    return tally, failures


def _compile_model(sweep: Sweep) -> None:
    model = sweep.model
    transfer = Stimulus(model, 0, "").noisy(NrConfig("ul", 20, 64))[0]
    model.predict(transfer.config, transfer.llrs)


def _run_pool(sweep: Sweep, pool: Pool, chunks: Sequence[Chunk], bar: Any) -> None:
    task = partial(_check, sweep.top_name, sweep.chosen, portable(sweep.rtl), sweep.seed)
    futures, found = {pool.submit(task, chunk): chunk for chunk in chunks}, 0
    for future in as_completed(futures):
        chunk, result = futures.pop(future), future.result()
        if sweep.current_key() != sweep.key:
            raise InputError("the sources changed while the sweep ran; run it again")
        sweep.save(chunk, result)
        bar.update(len(chunk.classes))
        if (found := found + result.cycles.count(FAILED)) >= ENOUGH_FAILURES:
            say(f"stopping after {found} failed classes; another run goes on from here")
            return


def _check(
    top: str, chosen: Mapping[str, str], rtl: Path | None, seed: int, chunk: Chunk
) -> ChunkResult:
    """On a worker, with a build from its own cache. A simulator that is killed starts again."""
    sweep = Sweep(top, chosen, rtl or paths.RTL, Path())
    for _ in range(_RESTARTS):
        with suppress(HarnessKilled):
            return check_chunk(sweep.build.ensure() / "native", top, sweep.model, seed, chunk)
    raise InputError("the simulator keeps being killed, perhaps for memory; results are kept")
