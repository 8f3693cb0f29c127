"""`polardv sim`: the pyuvm tests of one top."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from polar_flow.flows.frame_source import FrameSource
from polar_flow.run import Scheduler, provenance, replay, results, scope, waves
from polar_flow.tools import simulators
from polar_model.errors import InputError
from polar_tb.core.options import StimulusOptions
from polar_tb.core.outcome import Outcome
from polar_tb.dut import Dut, DutSpec, Job
from polar_tb.dut.job import SOAK
from polar_tb.dut.test_steps import not_applicable
from polar_tb.seq_lib import behaviour


def run(jobs: Sequence[Job], out: Path) -> bool:
    """Run the jobs of one plan, write `results.json`, and return the verdict."""
    dut, seed, reasons = jobs[0].dut, jobs[0].seed, not_applicable(jobs[0].dut, jobs[0].options)
    left_out = {job.test: reasons[job.test] for job in jobs if job.test in reasons}
    if not (jobs := [job for job in jobs if job.test not in left_out]):
        raise InputError("; ".join(f"{n} does not apply: {why}" for n, why in left_out.items()))
    outcomes = Scheduler().simulate(jobs, out, _show)
    results.add_skipped(out, left_out)
    for test, reason in left_out.items():
        print(f"  n/a   {test:15} {reason}")
    runs = [*zip(jobs, outcomes, strict=True)]
    tally, failures = replay.gather(jobs, outcomes, out)
    checked = scope.keys([dut], left_out, tally)
    tests = [results.entry_of(job.test, job, outcome) for job, outcome in runs]
    more = {"rtl": str(provenance.rtl_folder(dut)), "parameters": dut.settings, "tests": tests}
    more |= provenance.of([dut]) | {"bins": results.bins(runs)} | checked
    more |= simulators.report(jobs)
    passed = results.write(out, dut.name, seed, tally, failures, **more)
    for line in results.grouped(failures) + [waves.prepare(*run) for run in runs if run[0].waves]:
        print(line)
    for line in _added_coverage(dut, outcomes) if dut.extension else ():
        print(line)
    for line in *scope.of_cycles_alone(outcomes), *scope.lines(checked, tally):
        print(line)
    count = f"{sum(outcome.passed for outcome in outcomes)} of {len(jobs)} tests passed"
    count += f", {len(left_out)} not applicable" * bool(left_out)
    print(f"{'PASS' if passed else 'FAIL'} {dut.name}, seed {seed}: {count}")
    print(results.summary(tally))
    return passed


def plan(
    dut: Dut, tests: Sequence[str], source: FrameSource, seed: int, out: Path, **flags: Any
) -> list[Job]:
    """Return a job for each test. With none named, those are all but the block tests."""
    if not source.file:
        source.check_without_file("the file of VECTORS")
    vectors = _as_frames_file(dut, source, out) if source.file else None
    named = not (vectors or "LINK" in dut.chosen)
    link, a, g = (source.link, source.a, source.g) if named else (None,) * 3
    over = source.modulation, source.channel
    options = StimulusOptions(link, a, g, source.snr, source.frames, vectors, *over)
    tests = _tests(dut.spec, tests, options)
    jobs = [replay.job_in(out, dut, test, seed, options=options, **flags) for test in tests]
    if any(job.is_soak and job.waves for job in jobs):
        raise InputError("the soak test is too long for WAVES")
    return jobs


def _as_frames_file(dut: Dut, source: FrameSource, out: Path) -> str:
    """Check the file of VECTORS, whatever its kind, and return a copy as JSON Lines."""
    (copy := out.absolute() / "jobs/vectors.jsonl").parent.mkdir(exist_ok=True)
    frames = source.checked(dut.model)  # VECTORS may be the copy itself.
    with copy.open("w") as file:
        file.writelines(f"{frame.line()}\n" for frame in frames)
    return str(copy)


def _tests(top: DutSpec, chosen: Sequence[str], options: StimulusOptions) -> list[str]:
    scenarios, blocks = [*top.tb.scenarios(), *top.tb.uvm_tests], list(top.tb.blocks)
    blocks += (name for name in top.tb.left_out if name != "trace")
    narrowed = options != StimulusOptions(vectors=options.vectors)
    if narrowed and options.vectors:
        raise InputError(
            "VECTORS gives the frames, so SNR, FRAMES, MODULATION and CHANNEL do not apply"
        )
    if narrowed or options.vectors:
        only = "random" if narrowed else "vectors"
        if {*chosen} - {only}:
            which = "LINK, A, G, SNR, FRAMES, MODULATION and CHANNEL apply"
            which = which if narrowed else "VECTORS applies"
            raise InputError(f"{which} only to TEST={only}, not to TEST={','.join(chosen)}")
        return [only]
    known = {name: [name] for name in [*scenarios, *blocks, SOAK]}
    known |= {"blocks": blocks, "all": scenarios + blocks}
    for name in (names := chosen or scenarios):
        if name not in known and name in behaviour.with_behaviour({}):
            raise InputError(f"TEST={name} runs only with CHECK=behaviour")
        if name not in known:
            raise InputError(f"unknown TEST {name!r}; choose from {', '.join(known)}")
    if not (tests := list(dict.fromkeys(test for name in names for test in known[name]))):
        raise InputError(f"{top.name} has no block tests")
    return tests


def _show(job: Job, outcome: Outcome) -> None:
    print(f"  {'pass' if outcome.passed else 'FAIL'}  {job.test:15} {outcome.tally}", flush=True)
    for note in outcome.notes if not outcome.tally.moved else ():  # Else the summary says more.
        print(f"        {note}", flush=True)


def _added_coverage(dut: Dut, outcomes: Sequence[Outcome]) -> Iterator[str]:
    """Describe the covergroups of EXTEND. Those of the top are for a whole regression to close."""
    hit = {name for outcome in outcomes if outcome.passed for name in outcome.bins}
    own = len(replace(dut, extension=None).spec.tb.covergroups())
    for group in dut.spec.tb.covergroups()[own:]:
        legal = group.legal(dut.model)
        holes = [label for label in legal if f"{group.name}: {label}" not in hit]
        named = (
            name.removeprefix(f"{group.name}: ")
            for name in hit
            if name.startswith(f"{group.name}: ")
        )
        strays = sorted({*named} - {*legal})
        missed = f"; not hit: {'; '.join(holes[:8])}" * bool(holes)
        missed += f"; in no bin: {'; '.join(strays[:8])}" * bool(strays)
        yield f"covergroup {group.name}: {len(legal) - len(holes)} of {len(legal)} bins hit{missed}"
