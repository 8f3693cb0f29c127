"""`results.json`, `results.xml` and the closing lines of a run."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from xml.etree import ElementTree

from polar_tb.outcome import Failure, Tally, write_json

FORMAT = 1


def write(
    out: Path, top: str, seed: int, tally: Tally, failures: Sequence[Failure], **more: object
) -> bool:
    """Write `results.json`, and return the verdict."""
    data = contents(top, seed, tally, failures) | more
    write_json(out / "results.json", data)
    return bool(data["passed"])


def contents(top: str, seed: int, tally: Tally, failures: Sequence[Failure]) -> dict[str, object]:
    passed = not failures and tally.frames + tally.block_vectors > 0
    counts = asdict(tally)
    cycles = {"min": counts.pop("min_cycles"), "max": counts.pop("max_cycles")}
    listed = [asdict(failure) | {"signature": failure.signature} for failure in failures]
    for entry in listed:
        del entry["stimulus"]
    head = {"format": FORMAT, "top": top, "passed": passed, "seed": seed}
    return {**head, **counts, "cycles": cycles, "failures": listed}


def write_junit(out: Path, cases: Mapping[str, Sequence[Failure]], skipped: str = "") -> None:
    """Write `results.xml` for a run that pytest has no part in."""
    suites = ElementTree.Element("testsuites")
    counts = {
        "tests": str(len(cases)),
        "failures": str(sum(map(bool, cases.values()))),
        "skipped": str(len(cases) * bool(skipped)),
    }
    suite = ElementTree.SubElement(suites, "testsuite", counts, name="polar-dv")
    for name, failures in cases.items():
        case = ElementTree.SubElement(suite, "testcase", classname="polardv", name=name)
        if failures:
            problem = ElementTree.SubElement(case, "failure", message=str(failures[0]))
            problem.text = "\n".join(grouped(failures))
        if skipped:
            ElementTree.SubElement(case, "skipped", message=skipped)
    ElementTree.ElementTree(suites).write(out / "results.xml", "utf-8", xml_declaration=True)


def by_signature(failures: Iterable[Failure]) -> list[list[Failure]]:
    """Return the failures that look alike, the largest group first."""
    groups: dict[str, list[Failure]] = {}
    for failure in failures:
        groups.setdefault(failure.signature, []).append(failure)
    return sorted(groups.values(), key=len, reverse=True)


def grouped(failures: Iterable[Failure]) -> list[str]:
    """Describe the first failure of each signature."""
    return [_describe(group[0], len(group)) for group in by_signature(failures)]


def _describe(failure: Failure, count: int) -> str:
    others = f" and {count - 1} more like it ({failure.signature})" * (count > 1)
    lines = [f"FAIL {failure.test}{others}", f"  {failure}"]
    if failure.field.startswith("cycles") and failure.node is None:
        lines.append("  The cycle count changed; this frame's nodes and result are right.")
    lines.append(f"  replay: {failure.replay}")
    if failure.trace:
        lines.append(f"  nodes: {failure.trace}")
    if failure.vectors and failure.rerun:
        lines.append(f"  whole test: {failure.rerun}")
    return "\n".join(lines)


def summary(tally: Tally) -> str:
    cycles = f"; {tally.min_cycles} to {tally.max_cycles} cycles a frame"
    return f"compared {tally}{cycles if tally.max_cycles else ''}"
