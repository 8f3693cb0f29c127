"""`results.json`, `results.xml` and the closing lines of a run."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from xml.etree import ElementTree

from polar_tb.core.outcome import WRONG_INSIDE, CheckCounts, Failure, Outcome, write_json
from polar_tb.dut import Job
from polar_tb.dut.parameter import as_words

FORMAT = 1
_MOST_SYMPTOMS = 8
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write(
    out: Path, top: str, seed: int, tally: CheckCounts, failures: list[Failure], **more: object
) -> bool:
    """Write `results.json`, and return the verdict."""
    data = contents(top, seed, tally, failures) | more
    write_json(out / "results.json", data)
    return bool(data["passed"])


def contents(top: str, seed: int, tally: CheckCounts, failures: list[Failure]) -> dict[str, object]:
    passed = not failures and tally.frames + tally.block_vectors > 0
    listed = [
        asdict(one) | {"signature": one.signature, "symptom": one.symptom} for one in failures
    ]
    for entry in listed:
        del entry["stimulus"], entry["batch"], entry["follows"]
    head = {"format": FORMAT, "top": top, "passed": passed, "seed": seed}
    totals = figures(tally)
    del totals["cycles_by_code"]  # They mean nothing over several builds.
    return {**head, **totals, "failures": listed}


def figures(tally: CheckCounts) -> dict[str, object]:
    counts = asdict(tally)
    cycles = {"min": counts.pop("min_cycles"), "max": counts.pop("max_cycles")}
    by_code = {code: {"min": a, "max": b} for code, (a, b) in tally.cycles_by_code.items()}
    return counts | {"cycles": cycles, "cycles_by_code": by_code}


def entry_of(name: str, job: Job, outcome: Outcome) -> dict[str, object]:
    """Return one of the `tests`."""
    build = f"{job.dut.name} {as_words(job.dut.placeless)}".strip()
    return {
        "name": name,
        "passed": outcome.passed,
        "build": build,
        **figures(outcome.tally),
        "notes": outcome.notes,
    }


def bins(runs: Iterable[tuple[Job, Outcome]]) -> dict[str, dict[str, int]]:
    """Return by top how often the runs that passed hit each bin of functional coverage."""
    hits: dict[str, Counter[str]] = {}
    for job, outcome in runs:
        hits.setdefault(job.dut.name, Counter()).update(outcome.bins if outcome.passed else {})
    return {top: dict(sorted(counts.items())) for top, counts in hits.items()}


def write_junit(out: Path, cases: Mapping[str, Sequence[Failure]], skipped: str = "") -> None:
    """Write `results.xml` for a run that pytest has no part in."""
    suites = ElementTree.Element("testsuites")
    total, failed = len(cases), sum(map(bool, cases.values()))
    counts = {"tests": str(total), "failures": str(failed), "skipped": str(total * bool(skipped))}
    suite = ElementTree.SubElement(suites, "testsuite", counts, name="polar-dv")
    for name, failures in cases.items():
        case = ElementTree.SubElement(suite, "testcase", classname="polardv", name=name)
        if failures:
            problem = ElementTree.SubElement(case, "failure", message=str(failures[0]))
            problem.text = "\n".join(grouped(failures))
        if skipped:
            ElementTree.SubElement(case, "skipped", message=skipped)
    text = ElementTree.tostring(suites, "unicode", xml_declaration=True)
    text = _NOT_XML.sub(lambda found: f"#x{ord(found[0]):02X}", text)
    (out / "results.xml").write_text(text, "utf-8")


def link_consequences(runs: Sequence[tuple[Job, Outcome]]) -> None:
    """Set `follows` of each failure that another one explains, so that both are in one group."""
    failed = [(job, outcome.failures) for job, outcome in runs if outcome.failures]
    failed = [run for run in failed if run[1][0].cycle is not None]  # Those of a simulation.
    explained: dict[str, str] = {}  # An assertion that fails beside a mismatch, wherever it fails.
    traced: dict[tuple[str, str, int], dict[str, Failure]] = {}  # By stimulus, then by parameters.
    for job, (first, *others) in failed:
        if not job.block and job.build_config.traced:
            traced.setdefault((job.dut.name, job.test, job.seed), {})[str(job.dut.chosen)] = first
            explained = dict.fromkeys((one.symptom for one in others), first.signature) | explained
    for failure in (failure for _, failures in failed for failure in failures):
        failure.follows = explained.get(failure.symptom, failure.follows)
    inside = {job.dut.name for job, found in failed if found[0].signature == WRONG_INSIDE}
    for job, failures in failed:
        cause = failures[0]
        if job.block and job.dut.name in inside and cause.element is not None:
            cause.follows = WRONG_INSIDE
        elif not job.build_config.traced:  # It sees only what becomes of a wrong node.
            twins = traced.get((job.dut.name, job.test, job.seed), {})
            cause = twins.get(str(job.dut.chosen)) or next(iter(twins.values()), cause)
        for failure in failures:
            failure.follows = failure.follows if failure is cause else cause.signature


def add_skipped(out: Path, reasons: Mapping[str, str]) -> None:
    """Add the tests that do not apply to `results.xml`."""
    if not reasons or not (path := out / "results.xml").exists():
        return
    tree = ElementTree.parse(path)
    suite = next(tree.iter("testsuite"))
    for name, reason in reasons.items():
        case = ElementTree.SubElement(suite, "testcase", classname="polardv", name=name)
        ElementTree.SubElement(case, "skipped", message=_NOT_XML.sub("", reason))
    for count in "tests", "skipped":
        suite.set(count, str(int(suite.get(count, 0)) + len(reasons)))
    tree.write(path, "utf-8", xml_declaration=True)


def by_signature(failures: Iterable[Failure]) -> list[list[Failure]]:
    """Return the groups, the largest first. Each starts with the failure that shows the most."""
    groups: dict[str, list[Failure]] = {}
    for failure in sorted(failures, key=lambda one: (bool(one.follows), one.repeats is False)):
        groups.setdefault(failure.signature, []).append(failure)
    return sorted(groups.values(), key=len, reverse=True)


def grouped(failures: Iterable[Failure]) -> list[str]:
    """Describe the first failure of each signature."""
    return [_describe(group) for group in by_signature(failures)]


def _describe(group: Sequence[Failure]) -> str:
    failure, count = group[0], len(group)
    others = f" and {count - 1} more like it ({failure.signature})" * (count > 1)
    lines = [f"FAIL {failure.test}{others}", f"  {failure}"]
    if failure.field.startswith("cycles") and failure.node is None:
        lines.append("  The cycle count changed; this frame's nodes and result are right.")
    if len(seen := _symptoms(group)) > 1 or (count > 1 and failure.kind):
        lines.append(
            f"  seen as: {', '.join(seen[:_MOST_SYMPTOMS])}" + ", ..." * bool(seen[_MOST_SYMPTOMS:])
        )
    return "\n".join(lines + ways_to_repeat(failure))


def _symptoms(group: Sequence[Failure]) -> list[str]:
    """Count by field. A kind of node is named only if the field differs in no other."""
    by_field: dict[str, list[str]] = {}
    for one in group:
        by_field.setdefault(one.field if one.kind else one.symptom, []).append(one.symptom)
    ordered = sorted(by_field.items(), key=lambda item: -len(item[1]))
    return [f"{name if len({*seen}) > 1 else seen[0]} ({len(seen)})" for name, seen in ordered]


def ways_to_repeat(failure: Failure) -> list[str]:
    lines = [f"  replay: {failure.replay}"]
    if failure.trace:
        lines.append(f"  nodes: {failure.trace}")
    if failure.vectors and failure.repeats is False:
        lines.append(f"  frame: {failure.vectors} (alone, it does not fail in this way)")
    elif failure.vectors and failure.rerun:
        lines.append(f"  whole test: {failure.rerun}")
    return lines


def summary(tally: CheckCounts) -> str:
    cycles = f"; {tally.min_cycles} to {tally.max_cycles} cycles a frame"
    return f"compared {tally}{cycles if tally.max_cycles else ''}"
