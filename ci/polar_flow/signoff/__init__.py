"""`polardv signoff`: gather the evidence, judge the checklist, and write the report."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from datetime import UTC, datetime
from functools import partial
from importlib.metadata import version
from pathlib import Path
from platform import python_version

from polar_flow.run import Cluster, Scheduler, fingerprint, provenance, scope
from polar_flow.signoff import checklist, evidence, known_answers, report
from polar_flow.signoff.steps import Steps
from polar_flow.signoff.thresholds import Thresholds
from polar_flow.signoff.thresholds import read as read_thresholds
from polar_flow.tools import Build, toolchain
from polar_flow.util import out_folder, say
from polar_model.errors import InputError
from polar_tb.core.outcome import write_json
from polar_tb.dut import Dut
from polar_tb.dut.parameter import as_words

FORMAT = 1
# Lines in which no later run can mend a failure.
_SETTLED_EARLY = 2, 4, 5, 7, 8, 9, 13, 18, 20, 21, 22


def run(
    duts: Sequence[Dut],
    reference: Path | None,
    out: Path,
    cluster: Cluster | None,
    thresholds: Path | None = None,
) -> bool:
    """With no `cluster`, the stored results are judged and nothing is run."""
    limits = read_thresholds(thresholds)
    if reference and cluster:  # Bad input is refused before any step starts.
        known_answers.check(reference)
    out_folder.start(out, "signoff.json", "index.html")
    for command in "mutate", "formal", "synth":  # They share their work.
        out_folder.hold(out / f"{command}.json")
    sources, revision = {}, provenance.revision(duts)
    for dut in duts:
        with suppress(InputError):  # It is reported with the top's evidence.
            sources[dut.name] = fingerprint.design_sources(dut)
    gathered, errors = _gathered(duts, out, reference, cluster, limits)
    duts = [dut for dut in duts if dut.name not in errors]
    if any(sources[dut.name] != fingerprint.design_sources(dut) for dut in duts):
        raise InputError("the sources changed while sign-off ran; run it again")
    items = [item for found in gathered for item in checklist.judge(found, limits)]
    items += [checklist.not_judged(name, error) for name, error in errors.items()]
    verdict = {
        "format": FORMAT,
        **revision,
        "passed": checklist.passes(items),
        "date": datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC"),
        "tools": _tools(),
        "overrides": limits.overrides,
        "cores": toolchain.cores(),
        "tops": {
            dut.name: {"rtl": provenance.rtl_hash([dut]), "seconds": found.seconds}
            | _parameters(dut)
            | scope.keys([dut], found.not_applicable)
            for dut, found in zip(duts, gathered, strict=True)
        },
        "items": [asdict(item) | {"passed": item.passed} for item in items],
    }
    report.write(out, verdict, items, gathered)
    write_json(out / "signoff.json", verdict)

    for item in items:
        print(item)
    for dut in duts:
        for line in scope.lines(scope.keys([dut])):
            print(f"{dut.name}: {line}")
    for name, one in limits.overrides.items():
        print(f"the threshold {name} is {one['used']:g} in place of {one['shipped']:g}")
    print(f"{'PASS' if verdict['passed'] else 'FAIL'} sign-off: {checklist.count(items)}")
    print(f"report: {out / 'index.html'}")
    if errors:
        raise InputError("; ".join(f"{name} was not judged: {why}" for name, why in errors.items()))
    return bool(verdict["passed"])


def _gathered(
    duts: Sequence[Dut],
    out: Path,
    reference: Path | None,
    cluster: Cluster | None,
    limits: Thresholds,
) -> tuple[list[evidence.Evidence], dict[str, str]]:
    """Return the evidence, and by top what kept it from being judged. The other tops go on."""
    errors: dict[str, InputError] = {}

    def gather(dut: Dut) -> evidence.Evidence:
        return evidence.gather(dut, out, reference, limits)

    def attempt(dut: Dut, pool: Scheduler | None) -> evidence.Evidence | None:
        try:
            if pool:
                pool.priority -= duts.index(dut)  # With few cores, the tops end one by one.
                steps = Steps(dut, out, reference, limits.loss_of(dut.spec)[0])
                steps.run(pool, lambda: _warn_early(gather(dut), limits))
            return gather(dut)
        except InputError as error:
            errors[dut.name] = error
            if len(errors) < len(duts):
                say(f"{dut.name} is left out: {error}")
            return None

    if cluster:
        out_folder.start(out / evidence.REGRESSION)
        with Scheduler(cluster) as pool:
            found = pool.in_parallel(partial(attempt, dut) for dut in duts)
    else:
        found = [attempt(dut, None) for dut in duts]
    if len(errors) == len(duts):
        raise errors[duts[-1].name]
    return [one for one in found if one], {name: str(errors[name]) for name in sorted(errors)}


def _warn_early(found: evidence.Evidence, limits: Thresholds) -> None:
    """Mending one of these makes results stale, so say it before hours go into the long steps."""
    for item in checklist.judge(found, limits):
        if item.line in _SETTLED_EARLY and item.status == checklist.FAIL:
            say(str(item))


def _parameters(dut: Dut) -> dict[str, object]:
    sets = map(as_words, dut.spec.rtl.parameter_sets)
    return {"build": str(Build.of(dut)), "parameter_sets": [*sets]}


def _tools() -> dict[str, str]:
    packages = {"polar-dv": version("polar-dv"), **fingerprint.libraries()}
    programs = {
        "Verilator": toolchain.VERILATOR,
        "Yosys": toolchain.YOSYS,
        "Icarus": toolchain.ICARUS,
    }
    versions = {name: toolchain.find(tool).version for name, tool in programs.items()}
    return {**versions, "Python": python_version(), **packages}
