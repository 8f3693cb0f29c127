"""`polardv mutate`: how many of the RTL's mutants the tests catch."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from polar_flow.flows.mutate import named, score
from polar_flow.flows.mutate.analysis import MutationAnalysis, MutationConfig
from polar_flow.run import Cluster, Scheduler, scope
from polar_flow.util import out_folder
from polar_tb.core.outcome import Mismatch, write_json
from polar_tb.dut import Dut

FORMAT = 1


def run(duts: Sequence[Dut], config: MutationConfig, out: Path, cluster: Cluster) -> bool:
    out_folder.start(out, "mutate.json")
    with Scheduler(cluster) as pool:
        return _run(duts, config, out, pool)


def _run(duts: Sequence[Dut], config: MutationConfig, out: Path, pool: Scheduler) -> bool:
    found: dict[str, dict[str, Any]] = {}
    for dut in duts:
        pool.simulates(dut)
        names = {mutant.name for mutant in named.listed(dut)}
        only = [name for name in config.only if name in names]
        drawn = replace(config, only=[name for name in config.only if name not in names])
        try:
            entry: dict[str, Any] = (
                _drawn(dut, drawn, out, pool) if drawn.only or not only else {"passed": True}
            )
        except Mismatch as mismatch:
            print(f"FAIL {mismatch.failure.test} with no mutant switched on: {mismatch}")
            return False
        found[dut.name] = entry
        if only or (names and not entry["partial"] and not dut.chosen):
            entry["named"] = named.findings(dut, out, only, pool) or []
            entry["passed"] &= (killed := not named.survivors(entry["named"]))
            verdict = "PASS" if killed else "FAIL"
            print(f"{verdict} {dut.name}, named mutants: {named.summary(entry['named'])}")
    passed = all(findings["passed"] for findings in found.values())
    write_json(out / "mutate.json", {"format": FORMAT, "passed": passed, "tops": found})
    return passed


def _drawn(dut: Dut, config: MutationConfig, out: Path, pool: Scheduler) -> dict[str, Any]:
    (analysis := MutationAnalysis(dut, out, config)).run(pool)
    findings = analysis.findings()
    assert findings
    verdict = "PASS" if score.passes(findings) else "FAIL"
    print(*score.report(findings), sep="\n")
    for line in scope.lines(checked := scope.keys([dut])):
        print(line)
    drawn = "all mutants" if score.is_whole(findings) else f"seed {config.seed}"
    drawn += ", partial" * findings["partial"]
    print(f"{verdict} {dut.name}, {drawn}: {score.Score.of(findings['faults'])}")
    return findings | {"passed": score.passes(findings), "unchecked": checked["unchecked"]}
