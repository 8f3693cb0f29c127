"""Verdicts on mutants, proofs, unknown values and the netlist, from what their commands store."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from polar_flow.flows import gate_sim, timing, xcheck
from polar_flow.flows.mutate import named, score
from polar_flow.signoff.verdict import NOTHING, Verdict, first
from polar_tb.core.check_config import BEHAVIOUR

LEAST_MUTANTS = 300  # Of a sample, which is enough only for a decoder with no model.
_NAMED = 4  # Survivors.


def assertions_fire(findings: Any) -> Verdict:
    silent = score.silent(findings)
    return bool(findings["assertions"]) and not silent, score.assertions(findings) + first(silent)


def mutants(findings: Any) -> Verdict:
    total, refuted = score.Score.of(findings["faults"]), score.refuted(findings)
    may_sample = findings.get("check") == BEHAVIOUR and total.real >= LEAST_MUTANTS
    passed = score.is_enough(findings) and (may_sample or score.is_whole(findings)) and not refuted
    return passed, "; ".join([f"{total}{first(refuted)}", *score.survivors(findings)[:_NAMED]])


def unknown_values(found: Any) -> Verdict:
    return not found["problems"], xcheck.summary(found) + first(found["problems"])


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
    passed = found["frames"] > 0 and not found["problems"]
    return passed, gate_sim.summary(found) + first(found["problems"])


def equivalence(found: Any) -> Verdict:
    return found["same"] is not False if found["ran"] else None, found["text"]


def named_mutants(found: Any) -> Verdict:
    """One whose place in the RTL is gone has not been run, and so fails as a survivor does."""
    return all(one["killed_by"] for one in found), named.summary(found)


def budget(found: dict[str, Any]) -> Verdict:
    if found["problem"]:
        return False, found["problem"]
    within = not any(timing.beyond_budget(found)) if found["budget"] else None
    return within, timing.summary(found)
