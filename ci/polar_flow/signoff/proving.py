"""Verdicts on faults, proofs, unknown values and the netlist, from what their commands store."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from polar_flow import netlist, unknowns
from polar_flow.mutate import score
from polar_flow.signoff.verdict import NOTHING, Verdict, first

LEAST_FAULTS = 300
_NAMED = 4  # Survivors; a line that passes has no more.


def assertions_fire(findings: Any) -> Verdict:
    if not findings:
        return NOTHING
    silent = score.silent(findings)
    return bool(findings["assertions"]) and not silent, score.assertions(findings) + first(silent)


def faults(findings: Any) -> Verdict:
    if not findings:
        return NOTHING
    total, refuted = score.Score.of(findings["faults"]), score.refuted(findings)
    passed = total.is_enough and total.real >= LEAST_FAULTS and not refuted
    return passed, "; ".join([f"{total}{first(refuted)}", *score.survivors(findings)[:_NAMED]])


def unknown_values(found: Any) -> Verdict:
    if not found:
        return NOTHING
    return not found["problems"], unknowns.summary(found) + first(found["problems"])


def proofs(results: Sequence[Any]) -> Verdict:
    if not results:
        return None, "there is no proofs.yaml"
    done = [result for result in results if result]
    problems = [f"{one['name']}: {one['problem']}" for one in done if not one["passed"]]
    if not problems and (not done or len(done) < len(results)):
        return NOTHING
    kinds = ", ".join(f"{n} {kind}" for kind, n in Counter(one["kind"] for one in done).items())
    return not problems, f"{len(done) - len(problems)} of {len(results)} ({kinds}){first(problems)}"


def gates(found: Any) -> Verdict:
    if not found:
        return NOTHING
    passed = found["frames"] > 0 and not found["problems"]
    return passed, netlist.summary(found) + first(found["problems"])
