"""`polardv sim`: the pyuvm tests of one top."""

from argparse import Namespace
from pathlib import Path

from polar_flow import asked_frames, out_folder, replay, results, waves
from polar_flow.runner import job_folder, run_jobs
from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.catalogue import load_top
from polar_tb.job import Job
from polar_tb.outcome import Outcome
from polar_tb.tops import Options, Top


def main(args: Namespace) -> int:
    top = load_top(args.top)
    out = Path(args.out or f"out/sim-{top.name}")
    out_folder.start(out)
    if not args.vectors and (args.rnti is not None or args.positive):
        raise InputError("RNTI and POSITIVE describe the file of VECTORS, and none is given")
    vectors = args.vectors and str(_as_frames_file(top, args, out))
    named = not (vectors or "LINK" in args.parameters)
    link, a, g = (args.link, args.a, args.g) if named else (None,) * 3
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

    tally, failures = replay.gather(jobs, outcomes, out)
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
    for job, outcome in zip(jobs, outcomes, strict=True) if args.waves else ():
        print(waves.prepare(job, outcome))
    count = f"{sum(outcome.passed for outcome in outcomes)} of {len(jobs)} tests passed"
    print(f"{'PASS' if passed else 'FAIL'} {top.name}, seed {args.seed}: {count}")
    print(results.summary(tally))
    return 0 if passed else 1


def _as_frames_file(top: Top, args: Namespace, out: Path) -> Path:
    """Check the file of VECTORS, whatever its kind, and return a copy as JSON Lines."""
    model = top.model(top.settings(args.parameters))
    found, copy = (
        asked_frames.checked(args.vectors, args, model),
        out.absolute() / "jobs/vectors.jsonl",
    )
    copy.parent.mkdir(exist_ok=True)
    copy.write_text("".join(f"{line}\n" for line, _ in found))
    return copy


def _tests(top: Top, chosen: str | None, options: Options) -> list[str]:
    scenarios, blocks = list(top.scenarios()), list(top.blocks)
    narrowed = options != Options(vectors=options.vectors)
    if narrowed and options.vectors:
        raise InputError("VECTORS gives the frames, so SNR and FRAMES do not apply")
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
