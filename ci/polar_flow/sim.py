"""`polardv sim`: the pyuvm tests of one top."""

import sys
from argparse import Namespace
from pathlib import Path

from polar_flow import results
from polar_flow.launch import WAVES
from polar_flow.runner import job_folder, run_jobs
from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.job import Job
from polar_tb.outcome import Outcome
from polar_tb.tops import Options, Top, load_top


def main(args: Namespace) -> int:
    top = load_top(args.top)
    out = Path(args.out or f"out/sim-{top.name}")
    results.start(out)
    vectors = args.vectors and str(_lasting(args.vectors, out))
    link, a, g = (None,) * 3 if "LINK" in args.parameters else (args.link, args.a, args.g)
    options = Options(link, a, g, args.snr, args.frames, vectors)
    rtl = args.rtl and str(Path(args.rtl).absolute())
    jobs = [
        Job(
            top.name,
            args.parameters,
            test,
            args.seed,
            job_folder(out, top.name, args.parameters, test, args.seed),
            rtl,
            args.waves,
            options,
        )
        for test in _tests(top, args.test, options)
    ]
    outcomes = run_jobs(jobs, out, _show)

    tally, failures = results.gather(jobs, outcomes, out)
    tests = [{"name": j.test, "passed": o.passed} for j, o in zip(jobs, outcomes, strict=True)]
    passed = results.write(
        out,
        top.name,
        args.seed,
        tally,
        failures,
        rtl=rtl or str(paths.RTL),
        parameters=jobs[0].settings,
        tests=tests,
    )
    for group in results.grouped(failures):
        print(group)
    if args.waves:
        print(*(f"waves: {Path(job.folder) / WAVES}" for job in jobs), sep="\n")
    count = f"{sum(outcome.passed for outcome in outcomes)} of {len(jobs)} tests passed"
    print(f"{'PASS' if passed else 'FAIL'} {top.name}, seed {args.seed}: {count}")
    print(results.summary(tally))
    return 0 if passed else 1


def _lasting(vectors: str, out: Path) -> Path:
    """Return a file that can be read more than once: a copy, if `vectors` is a pipe."""
    if vectors != "-" and not Path(vectors).is_fifo():
        return Path(vectors).resolve()
    copy = out.absolute() / "vectors.jsonl"
    copy.write_bytes(sys.stdin.buffer.read() if vectors == "-" else Path(vectors).read_bytes())
    return copy


def _tests(top: Top, chosen: str | None, options: Options) -> list[str]:
    scenarios, blocks = list(top.scenarios()), list(top.blocks)
    narrowed = options != Options(vectors=options.vectors)
    if narrowed and options.vectors:
        raise InputError("VECTORS gives the frames, so LINK, A, G, SNR and FRAMES do not apply")
    if narrowed or options.vectors:
        only = "random" if narrowed else "vectors"
        if chosen not in (None, only):
            which = "LINK, A, G, SNR and FRAMES apply" if narrowed else "VECTORS applies"
            raise InputError(f"{which} only to TEST={only}, not to TEST={chosen}")
        return [only]
    known = {name: [name] for name in scenarios + blocks}
    known |= {"blocks": blocks, "all": scenarios + blocks}
    for name in (names := chosen.split(",") if chosen else scenarios):
        if name not in known:
            raise InputError(f"unknown TEST {name!r}; choose from {', '.join(known)}")
    return list(dict.fromkeys(test for name in names for test in known[name]))


def _show(job: Job, outcome: Outcome) -> None:
    print(f"  {'pass' if outcome.passed else 'FAIL'}  {job.test:16}{outcome.tally}", flush=True)
