"""The sign-off checklist. docs/signoff.md states the criteria; this holds the evidence to them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from polar_flow.coverage.closure import CLOSED, Closure, Figure, Runs
from polar_flow.flows.mutate import named
from polar_flow.flows.mutate.score import BEHAVIOUR_TARGET, SETTLED_TARGET
from polar_flow.run import scope
from polar_flow.signoff import check_results, rates
from polar_flow.signoff.evidence import SEEDS, UPLINK_SAMPLE, Evidence, Swept
from polar_flow.signoff.thresholds import Thresholds, shipped
from polar_flow.signoff.verdict import NO_MODEL, NOTHING, Verdict, first
from polar_tb.core.check_config import BEHAVIOUR

PASS, FAIL, NOT_RUN, NOT_APPLICABLE = "pass", "FAIL", "not run", "n/a"

_RESET_IN = "fsm_reset_in_"
_NO_STATES = f"the top's own files have no cover property {_RESET_IN}*"


@dataclass(frozen=True)
class Item:
    top: str
    line: int
    name: str
    required: str
    measured: str
    status: str

    @property
    def passed(self) -> bool:
        return self.status == PASS

    def __str__(self) -> str:
        return f"{self.status:8}{self.top} {self.line:2} {self.name}: {self.measured}"


def passes(items: Sequence[Item]) -> bool:
    """What was not run fails the verdict, and so does an empty list."""
    judged = [item for item in items if item.status != NOT_APPLICABLE]
    return bool(judged) and all(item.passed for item in judged)


def count(items: Sequence[Item]) -> str:
    tally = Counter(item.status for item in items)
    left_out = f", {tally[NOT_APPLICABLE]} not applicable" * bool(tally[NOT_APPLICABLE])
    return f"{tally[PASS]} passed, {tally[FAIL]} failed, {tally[NOT_RUN]} not run{left_out}"


def not_judged(top: str, error: str) -> Item:
    return Item(top, 0, "Input", "the top's files can be read and built", error, NOT_RUN)


def judge(found: Evidence, limits: Thresholds | None = None) -> list[Item]:
    status = {True: PASS, False: FAIL, None: NOT_RUN, NOT_APPLICABLE: NOT_APPLICABLE}
    return [
        Item(found.top.name, line, name, required, measured, status[verdict])
        for line, name, required, (verdict, measured) in _lines(found, limits or shipped())
    ]


def _lines(found: Evidence, limits: Thresholds) -> Iterator[tuple[int, str, str, Verdict]]:
    modelled = found.checks.depth != BEHAVIOUR

    def with_model(verdict: Callable[[Evidence], Verdict]) -> Verdict:
        return verdict(found) if modelled else NO_MODEL

    closed = f"{limits.closed:g}% after waivers, at least {limits.raw:g}% raw"
    wanted = "every entry's tests pass and its points are hit; no test outside it"
    yield 1, "Test plan", wanted, _plan(found)
    wanted = f"all pass: {len(SEEDS)} seeds a test on the defaults, 2 on each other parameter set"
    yield 2, "Regression", wanted, _regression(found)
    text = f"{len(ends := found.top.unreached_ends())} ends are not reached{first(ends)}"
    yield 2, "Parameter sets", "they reach both ends of every parameter", (not ends, text)
    wanted = "every planned run finished and compared all that it sent"
    yield 3, "No empty pass", wanted, _not_empty(found)
    wanted = f"equals other TS 38.212 implementations; two or more on {limits.confirmed_codes} "
    wanted += "distinct codes, of every link and way of rate matching"
    yield 4, "Golden model: known answers", wanted, _answers(found, limits.confirmed_codes)
    wanted = "equals a plain list decoder where it is exact"
    yield 4, "Golden model: oracle", wanted, with_model(_oracle)
    if modelled and found.top.signoff.reference:
        wanted = "equals an independent reference, node for node, at the shipped widths and forks"
        yield 4, "Golden model: reference", wanted, _stored(_reference, found.reference)
    if not modelled:
        yield 5, "Behaviour", "no frame breaks what holds for every decoder", _lockstep(found)
    elif found.top.rtl.build_config(found.top.settings({})).traced:
        yield 5, "Lockstep", "no mismatch at any node", _lockstep(found)
        yield 5, "Without the trace port", "the same results in the same cycles", _untraced(found)
    else:
        yield 5, "End to end", "no mismatch in any result; no node is seen", _lockstep(found)
    if found.sweeps:
        wanted = "100% of legal (A, G) pairs, through their classes"
        yield 6, "Configurations", wanted, all_pairs(found.sweeps[0])
        for block in found.sweeps[0].blocks:
            verdict = block.complete if block.passed or block.failed_parts else None
            wanted = f"100% of legal {block.unit}, each by itself"
            yield 6, f"Configurations: {block.name}", wanted, (verdict, str(block))
    else:
        yield 6, "Configurations", "each listed code passes every test", _listed_codes(found)
    wanted = f"every downlink class and {UPLINK_SAMPLE:,} uplink classes drawn with seed 1"
    for swept in found.sweeps[1:]:
        yield 6, f"Configurations: {swept.name}", wanted, _sampled(swept)
    if modelled:
        most_db, why = limits.loss_of(found.top)
        wanted = f"fixed point within {most_db:g} dB of floating point at FER 1e-2 and 1e-3"
        wanted += ", by the far end of a 90% interval on the same frames"
        wanted += f". The limit is this top's own: {why}" * bool(why)
        yield 7, "Error rate", wanted, rates.judge_losses(found.losses, most_db)
    else:
        wanted = f"the RTL within {found.checks.gap_db} dB of the reference, down to FER 1e-2"
        yield 7, "Error rate", wanted, rates.judge_gaps(found.gaps)
    wanted = "the CRC pass rate on noise agrees with L/2^r, for the least to the most paths checked"
    yield 8, "False alarms", wanted, rates.judge_alarms(found.alarms)
    for kind in CLOSED:
        yield 9, f"Code coverage: {kind}", closed, _closed(found, kind, limits)
    wanted = f"at least {limits.raw:g}% raw in total, and {limits.toggles_by_module:g}% "
    yield (
        9,
        "Code coverage: toggle",
        f"{wanted}in each module after waivers",
        _toggles(found, limits),
    )
    wanted = f"at least {limits.expressions:g}% after waivers"
    yield (
        9,
        "Code coverage: expression",
        wanted,
        _at_least(found, "expression", 0, limits.expressions),
    )
    wanted = f"line, branch and FSM {limits.closed:g}% after waivers"
    for other in found.closure.others:
        yield 9, f"Code coverage: {other.parameters}", wanted, _other_set(other, limits)
    if found.top.rtl.parameter_sets and not found.closure.others:
        unmeasured: Verdict = "n/a", "not measured: the declaration has no `coverage_sets`"
        yield 9, "Code coverage: other parameters", wanted, unmeasured
    wanted = f"{limits.functional:g}% of legal bins, each hit {limits.bin_hits} times and in "
    wanted += f"{limits.bin_seeds} seeds; no illegal bin"
    yield 10, "Functional coverage", wanted, _functional(found, limits)
    yield 11, "Waivers", "each matches, and none was hit; no coverage-off pragma", _waivers(found)
    yield (
        12,
        "Assertions",
        f"none fails; triggers and cover points {closed}",
        _assertions(found, limits),
    )
    wanted = "each has fired on a mutant, or is waived as unable to in this top"
    yield 12, "Assertions fire", wanted, with_model(_assertions_fire)
    wanted = f"of all mutants, {SETTLED_TARGET}% killed or proved equivalent and the rest waived"
    if not modelled:
        least = check_results.LEAST_MUTANTS
        wanted = f"at least {BEHAVIOUR_TARGET}% of {least} or more non-equivalent mutants killed"
    yield 13, "Fault injection", wanted, _stored(check_results.mutants, found.mutants)
    wanted = "each fails the regression on one seed"
    if (
        found.top.tb.left_out
        and (found.top.plans / named.FILE).exists()
        and found.named_mutants == []
    ):
        yield 13, "Named mutants", wanted, ("n/a", "they are listed for a deeper CHECK")
    elif found.named_mutants != []:
        yield 13, "Named mutants", wanted, _stored(check_results.named_mutants, found.named_mutants)
    yield 14, "Latency", "cycles equal the timing model on every frame", with_model(_latency)
    wanted = "every pause pattern, reset state and error status"
    yield 15, "Stalls, reset, bad input", wanted, _robust(found)
    wanted = "all-0, all-1 and random power-up; no X in a four-state run"
    yield 16, "Unknown values", wanted, _stored(check_results.unknown_values, found.xcheck)
    wanted = "every listed proof holds, reaches its cover and fails on its injected bug"
    yield 17, "Formal", wanted, check_results.proofs(found.proofs)
    yield 18, "Lint", "no warning from Verilator -Wall; no TODO", _stored(_lint, found.lint)
    yield 19, "Synthesis", "no latch, loop or undriven net; figures reported", _synthesis(found)
    wanted = "the netlist decodes like the model"
    yield 19, "Netlist", wanted, _stored(check_results.gates, found.gate_sim)
    wanted = "an injected bug is reported with frame, node, path, values and replay"
    yield 20, "Diagnosis", wanted, with_model(_diagnosis)
    wanted = "every test passes on one seed with SYNTHESIS defined and no trace port"
    yield 21, "The chip's build", wanted, _some_runs([run for run in found.runs if run[0].chip])
    wanted = "the same logic as the simulated build, where the check finishes"
    yield 21, "Equivalence", wanted, _stored(check_results.equivalence, found.equivalence)
    wanted = "over 70,000 frames with no reset; stalls and idle times of over 70,000 cycles"
    yield 22, "Soak", wanted, _some_runs([run for run in found.runs if run[0].is_soak])
    wanted = "the longest path and the area on a cell library are within the top's budget"
    yield 23, "Timing and area", wanted, _stored(check_results.budget, found.timing)


def _some_runs(runs: Runs) -> Verdict:
    failures = [str(failure) for _, outcome in runs for failure in outcome.failures]
    if not failures and not (runs and all(outcome.key for _, outcome in runs)):
        return NOTHING
    passed, frames = (sum(o.passed for _, o in runs), sum(o.tally.frames for _, o in runs))
    return passed == len(runs), f"{passed} of {len(runs)} runs, {frames:,} frames{first(failures)}"


def _stored(verdict: Callable[[Any], Verdict], result: Any) -> Verdict:
    return verdict(result) if result else NOTHING


def _judged(found: Evidence) -> int:
    return sum(bool(outcome.key) for _, outcome in found.runs)


def _unless_missing(found: Evidence, failures: int, text: str) -> Verdict:
    """A failure fails the line. With none, it passes only if every run has a current result."""
    if not found.runs:
        return None, "the declaration has no tests"
    if missing := len(found.runs) - _judged(found):
        return False if failures else None, f"{text}; {missing} runs have no current result"
    return not failures, text


def _unless_cut_short(found: Evidence, failures: int, text: str, sweeps: bool = True) -> Verdict:
    """Finding no failure means nothing if a run, or a sweep, stopped early for another reason."""
    whole = all(outcome.passed for _, outcome in found.runs)
    whole &= not sweeps or all(link.complete for swept in found.sweeps for link in swept.links)
    if failures or whole:
        return not failures, text
    return None, f"{text}; but some runs are missing or stopped early"


def _plan(found: Evidence) -> Verdict:
    entries, problems = found.closure.entries, found.closure.plan_problems
    met = sum(not problem for _, problem in entries)
    text = f"{met} of {len(entries)} entries met{first(problems)}"
    if _judged(found) < len(found.runs) and not any(ran.failures for _, ran in found.runs):
        return _unless_missing(found, 0, f"{met} of {len(entries)} entries met so far")
    return bool(entries) and not problems, text


def _regression(found: Evidence) -> Verdict:
    passed = sum(outcome.passed for _, outcome in found.runs)
    text = f"{passed} of {len(found.runs)} runs passed"
    return _unless_missing(found, _judged(found) - passed, text)


def _not_empty(found: Evidence) -> Verdict:
    counts = [o.tally.frames + o.tally.block_vectors for _, o in found.runs if o.finished]
    whole = sum(map(bool, counts))
    text = f"{whole} of {len(found.runs)} runs; the smallest compared {min(counts, default=0)}"
    return _unless_missing(found, _judged(found) - whole, text)


def _answers(found: Evidence, confirmed: int) -> Verdict:
    if not (answers := found.known_answers):
        return NOTHING
    text = f"{answers['cases'] - len(answers['wrong'])} of {answers['cases']} cases equal"
    text += first([f"{case} differs" for case in answers["wrong"]])
    text += "; {confirmed} codes from two or more; {sidelink} cases of the sidelink".format(
        **answers
    )
    text += f", {answers['assembled']} of them only from libraries' blocks that we put in order"
    text += first([f"none of {kind}" for kind in answers["lacking"]])
    return answers["confirmed"] >= confirmed and not (answers["wrong"] or answers["lacking"]), text


def _reference(result: tuple[int, list[str]]) -> Verdict:
    frames, wrong = result
    return (
        frames > 0 and not wrong,
        f"{frames - len(wrong):,} of {frames:,} frames equal{first(wrong)}",
    )


def _oracle(found: Evidence) -> Verdict:
    if not (found.top.signoff.self_checks or found.oracle):
        return None, "the declaration has no `self_checks`"
    if not found.oracle:
        return NOTHING
    lists, wrong = found.oracle
    return lists > 0 and not wrong, f"{lists - len(wrong)} of {lists} lists equal{first(wrong)}"


def _lockstep(found: Evidence) -> Verdict:
    wrong = sum(not failure.field.startswith(("cycles", "assertion")) for failure in found.failures)
    text, tally = f"{wrong} mismatches in {found.tally}", found.tally
    if tally.excused:
        text += f"; {scope.excused(tally.excused, tally.frames)}"
    return _unless_cut_short(found, wrong, text)


def _untraced(found: Evidence) -> Verdict:
    if not found.untraced:
        return NOTHING
    frames, problems = found.untraced["frames"], found.untraced["problems"]
    return frames > 0 and not problems, f"{frames:,} frames equal{first(problems)}"


def _sweep_verdict(swept: Swept, complete: bool) -> bool | None:
    summaries = [link.summary() for link in swept.links]
    if not any(summary["passed"] or summary["failed"] for summary in summaries):
        return None
    return complete


def all_pairs(swept: Swept) -> Verdict:
    complete = all((link.cycles > 0).all() for link in swept.links)
    return _sweep_verdict(swept, complete), ". ".join(map(str, swept.links))


def _listed_codes(found: Evidence) -> Verdict:
    listed = {job.dut.build_config.label for job, _ in found.runs}
    failing = {job.dut.build_config.label for job, ran in found.runs if not ran.passed}
    failed = sum(bool(outcome.failures) for _, outcome in found.runs)
    text = f"{len(listed - failing)} of {len(listed)} decoders passed"
    return _unless_missing(found, failed, text)


def _sampled(swept: Swept) -> Verdict:
    parts = []
    for link in swept.links:
        summary = link.summary()
        beyond = f" ({summary['beyond_build']:,} beyond this build)" * bool(summary["beyond_build"])
        parts.append(f"{link.link} {summary['passed']:,} of {summary['planned']:,}{beyond}")
    return _sweep_verdict(swept, all(link.complete for link in swept.links)), ", ".join(parts)


def _at_least(found: Evidence, kind: str, raw: float, after_waivers: float = 0) -> Verdict:
    figure = found.closure.figure(kind)
    if found.closure.counts and not figure.total:
        return None, f"the design has no {kind} points"
    if not figure.hit:
        return NOTHING
    return figure.raw >= raw and figure.after_waivers >= after_waivers, str(figure)


def _toggles(found: Evidence, limits: Thresholds) -> Verdict:
    (verdict, text), by_file = _at_least(found, "toggle", limits.raw), defaultdict(list)
    for point in (point for point in found.closure.points if point.kind == "toggle"):
        by_file[point.file].append(point)
    shares = sorted((Figure.of(own, "toggle").after_waivers, file) for file, own in by_file.items())
    low = [f"{file} has {share:.2f}%" for share, file in shares if share < limits.toggles_by_module]
    return verdict and not low, text + first(low) * (verdict is not None)


def _closed(found: Evidence, kind: str, limits: Thresholds) -> Verdict:
    verdict, text = _at_least(found, kind, limits.raw, limits.closed)
    if verdict and kind == "fsm" and not _own_states(found):
        return None, f"{text}; but {_NO_STATES}"
    return verdict, text


def _other_set(closure: Closure, limits: Thresholds) -> Verdict:
    if not closure.counts:
        return NOTHING
    figures = {kind: figure for kind, figure in closure.figures(CLOSED).items() if figure.total}
    closed = all(figure.after_waivers >= limits.closed for figure in figures.values())
    return closed, "; ".join(f"{kind} {figure}" for kind, figure in figures.items())


def _own_states(found: Evidence) -> bool:
    """Verilator misses most FSMs, and those of polar-dv's blocks say nothing of a user's own."""
    return not found.top.rtl.external or any(
        point.name.startswith(_RESET_IN) and point.file.startswith(f"{found.top.name}/")
        for point in found.closure.points
    )


def _functional(found: Evidence, limits: Thresholds) -> Verdict:
    """Verilator's counts of the RTL's own covergroups do not say which seed hit a bin."""
    (verdict, text), illegal = _at_least(found, "functional", 0), found.closure.illegal_bins
    bins = [point for point in found.closure.points if point.kind == "functional"]
    rare = [
        f"{one.name} was hit {one.hits} times" + f" in {one.seeds} seeds" * bool(one.hit_by)
        for one in bins
        if one.hits < limits.bin_hits or (one.hit_by and one.seeds < limits.bin_seeds)
    ]
    if verdict:
        verdict = 100 * (len(bins) - len(rare)) >= limits.functional * len(bins)
        text += first(rare)
    text += first([f"illegal bin {name}" for name in illegal])
    if verdict is None and not illegal:
        return verdict, text
    return _unless_missing(found, len(illegal) + (not verdict), text)


def _waivers(found: Evidence) -> Verdict:
    if not found.closure.counts or not found.lint:
        return NOTHING
    problems = found.closure.waiver_problems
    problems += [f"{name} switches coverage off" for name in found.lint["coverage_off"]]
    text = f"{len(found.closure.waivers)} waivers{first(problems)}"
    return _unless_cut_short(found, len(problems), text, sweeps=False)


def _assertions(found: Evidence, limits: Thresholds) -> Verdict:
    verdict, text = _closed(found, "assertion", limits)
    failed = sum(failure.field == "assertion" for failure in found.failures)
    if verdict is None and not failed:
        return NOTHING
    return _unless_cut_short(found, failed + (not verdict), f"{failed} failed; {text}")


def _assertions_fire(found: Evidence) -> Verdict:
    return _stored(check_results.assertions_fire, found.mutants)


def _latency(found: Evidence) -> Verdict:
    wrong = sum(failure.field.startswith("cycles") for failure in found.failures)
    if found.tally.frames and not (wrong or found.tally.timed):
        return None, "no frame's cycles were compared; the model needs `cycles`"
    return _unless_cut_short(found, wrong, f"{wrong} differences in {found.tally.timed:,} frames")


def _robust(found: Evidence) -> Verdict:
    groups = ("pauses: ", "reset: ", "status: ")[: 2 if "status" in found.lacks else 3]
    points = [p for p in found.closure.points if p.name.startswith((*groups, _RESET_IN))]
    hit = sum(point.hits > 0 for point in points)
    failed = sum(bool(outcome.failures) for _, outcome in found.runs)
    text = f"{hit} of {len(points)} points hit; {failed} runs failed"
    if not hit:
        return NOTHING
    absent = (g for g in groups if not any(point.name.startswith(g) for point in points))
    lacking = [f"there is no covergroup `{group[:-2]}`" for group in absent]
    lacking += [_NO_STATES] * (not _own_states(found))
    verdict, text = _unless_missing(found, len(points) - hit + failed, text)
    return (None, f"{text}; but {lacking[0]}") if verdict and lacking else (verdict, text)


def _lint(findings: dict[str, list[str]]) -> Verdict:
    problems = [" ".join(text.split())[:200] for text in findings["warnings"]]
    problems += [f"a TODO in {name}" for name in findings["todo"]]
    return not problems, f"{len(problems)} findings{first(problems)}"


def _synthesis(found: Evidence) -> Verdict:
    if not found.synthesis or not found.elaboration:
        return NOTHING
    for problem in filter(None, (found.synthesis["problem"], *found.elaboration["problems"])):
        return False, problem
    figures = "{cells:,} cells, {memory_bits:,} memory bits, longest path {longest_path} gates"
    others = f"; {found.elaboration['sets']} other parameter sets elaborated, not mapped"
    return True, figures.format(**found.synthesis["blocks"][0]) + others


def _diagnosis(found: Evidence) -> Verdict:
    if not found.top.signoff.injected_bug:
        return None, "the declaration has no `injected_bug`"
    return (found.diagnosis["placed"], found.diagnosis["report"]) if found.diagnosis else NOTHING
