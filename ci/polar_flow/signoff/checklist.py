"""The sign-off checklist. docs/signoff.md states the criteria; this holds the evidence to them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from polar_flow.signoff import proving, rates
from polar_flow.signoff.evidence import SEEDS, UPLINK_SAMPLE, Evidence, Swept
from polar_flow.signoff.verdict import NOTHING, Verdict, first

PASS, FAIL, NOT_RUN = "pass", "FAIL", "not run"

_CONFIRMED = 100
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
    return bool(items) and all(item.passed for item in items)


def count(items: Sequence[Item]) -> str:
    tally = Counter(item.status for item in items)
    return f"{tally[PASS]} passed, {tally[FAIL]} failed, {tally[NOT_RUN]} not run"


def judge(found: Evidence) -> list[Item]:
    status = {True: PASS, False: FAIL, None: NOT_RUN}
    return [
        Item(found.top.name, line, name, required, measured, status[verdict])
        for line, name, required, (verdict, measured) in _lines(found)
    ]


def _lines(found: Evidence) -> Iterator[tuple[int, str, str, Verdict]]:
    closed = "100% after waivers, at least 95% raw"
    seeds = f"all pass: {len(SEEDS)} seeds a test on the defaults, 2 on each other parameter set"
    sample = f"every downlink class and {UPLINK_SAMPLE:,} uplink classes drawn with seed 1"
    yield (
        1,
        "Test plan",
        "every entry's tests pass and its points are hit; no test outside it",
        _plan(found),
    )
    yield 2, "Regression", seeds, _regression(found)
    yield (
        3,
        "No empty pass",
        "every planned run finished and compared all that it sent",
        _not_empty(found),
    )
    yield (
        4,
        "Golden model: known answers",
        f"equals other TS 38.212 implementations; two or more on {_CONFIRMED} cases",
        _answers(found),
    )
    yield 4, "Golden model: oracle", "equals a plain list decoder where it is exact", _oracle(found)
    if found.top.design(found.top.settings({})).traced:
        yield 5, "Lockstep", "no mismatch at any node", _lockstep(found)
        yield 5, "Without the trace port", "the same results in the same cycles", _untraced(found)
    else:
        yield 5, "End to end", "no mismatch in any result; no node is seen", _lockstep(found)
    if found.sweeps:
        every = "100% of legal (A, G) pairs, through their classes"
        yield 6, "Configurations", every, all_pairs(found.sweeps[0])
    else:
        yield 6, "Configurations", "each listed code passes every test", _listed_codes(found)
    for swept in found.sweeps[1:]:
        yield 6, f"Configurations: {swept.name}", sample, _sampled(swept)
    yield (
        7,
        "Error rate",
        "fixed point within 0.1 dB of floating point at FER 1e-2 and 1e-3",
        rates.judge_losses(found.losses),
    )
    yield (
        8,
        "False alarms",
        "the CRC pass rate on noise agrees with L/2^r, for the least to the most paths checked",
        rates.judge_alarms(found.alarms),
    )
    for kind in "line", "branch", "fsm":
        yield 9, f"Code coverage: {kind}", closed, _closed(found, kind)
    yield 9, "Code coverage: toggle", "at least 95% raw", _at_least(found, "toggle", 95)
    yield 9, "Code coverage: expression", "reported", _at_least(found, "expression", 0)
    yield 10, "Functional coverage", "100% of legal bins; no illegal bin", _functional(found)
    yield 11, "Waivers", "each matches, and none was hit; no coverage-off pragma", _waivers(found)
    yield 12, "Assertions", f"none fails; triggers and cover points {closed}", _assertions(found)
    fired = "each has fired on a fault, or is argued to be unable to in this top"
    yield 12, "Assertions fire", fired, proving.assertions_fire(found.faults)
    yield (
        13,
        "Fault injection",
        "at least 99% of 300 or more non-equivalent faults killed, 90% by sim; survivors named",
        proving.faults(found.faults),
    )
    yield 14, "Latency", "cycles equal the timing model on every frame", _latency(found)
    yield (
        15,
        "Stalls, reset, bad input",
        "every pause pattern, reset state and error status",
        _robust(found),
    )
    yield (
        16,
        "Unknown values",
        "all-0, all-1 and random power-up; no X in a four-state run",
        proving.unknown_values(found.unknowns),
    )
    yield (
        17,
        "Formal",
        "every listed proof holds, reaches its cover and fails on its planted bug",
        proving.proofs(found.proofs),
    )
    yield 18, "Lint", "no warning from Verilator -Wall; no TODO", _lint(found)
    yield 19, "Synthesis", "no latch, loop or undriven net; figures reported", _synthesis(found)
    yield 19, "Netlist", "the netlist decodes like the model", proving.gates(found.netlist)
    yield (
        20,
        "Diagnosis",
        "a planted bug is reported with frame, node, path, values and replay",
        _diagnosis(found),
    )


def _judged(found: Evidence) -> int:
    return sum(bool(outcome.key) for _, outcome in found.runs)


def _unless_missing(found: Evidence, faults: int, text: str) -> Verdict:
    """A fault fails the line. With none, it passes only if every run has a current result."""
    if not found.runs:
        return None, "the declaration has no tests"
    if missing := len(found.runs) - _judged(found):
        return False if faults else None, f"{text}; {missing} runs have no current result"
    return not faults, text


def _unless_cut_short(found: Evidence, faults: int, text: str, sweeps: bool = True) -> Verdict:
    """Finding no fault means nothing if a run, or a sweep, stopped early for another reason."""
    whole = all(outcome.passed for _, outcome in found.runs)
    whole &= not sweeps or all(link.complete for swept in found.sweeps for link in swept.links)
    if faults or whole:
        return not faults, text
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
    return _unless_missing(
        found, _judged(found) - passed, f"{passed} of {len(found.runs)} runs passed"
    )


def _not_empty(found: Evidence) -> Verdict:
    counts = [o.tally.frames + o.tally.block_vectors for _, o in found.runs if o.finished]
    whole = sum(map(bool, counts))
    text = f"{whole} of {len(found.runs)} runs; the smallest compared {min(counts, default=0)}"
    return _unless_missing(found, _judged(found) - whole, text)


def _answers(found: Evidence) -> Verdict:
    if not (answers := found.known_answers):
        return None, "no current result; REFERENCE names the file of known answers"
    text = "{equal} of {cases} cases of {file}; {confirmed} from two or more".format(**answers)
    return answers["equal"] == answers["cases"] and answers["confirmed"] >= _CONFIRMED, text


def _oracle(found: Evidence) -> Verdict:
    if not found.top.self_checks:
        return None, "the declaration has no `self_checks`"
    if not found.oracle:
        return NOTHING
    lists, wrong = found.oracle
    return lists > 0 and not wrong, f"{lists - len(wrong)} of {lists} lists equal{first(wrong)}"


def _lockstep(found: Evidence) -> Verdict:
    wrong = sum(not failure.field.startswith(("cycles", "assertion")) for failure in found.failures)
    return _unless_cut_short(found, wrong, f"{wrong} mismatches in {found.tally}")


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
    listed = {found.top.design(job.settings).label for job, _ in found.runs}
    faulty = {found.top.design(job.settings).label for job, ran in found.runs if not ran.passed}
    failed = sum(bool(outcome.failures) for _, outcome in found.runs)
    return _unless_missing(
        found, failed, f"{len(listed - faulty)} of {len(listed)} decoders passed"
    )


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


def _closed(found: Evidence, kind: str) -> Verdict:
    verdict, text = _at_least(found, kind, 95, 100)
    if verdict and kind == "fsm" and not _own_states(found):
        return None, f"{text}; but {_NO_STATES}"
    return verdict, text


def _own_states(found: Evidence) -> bool:
    """Verilator misses most FSMs, and those of polar-dv's blocks say nothing of a user's own."""
    return not found.top.own or any(
        point.name.startswith(_RESET_IN) and point.file.startswith(f"{found.top.name}/")
        for point in found.closure.points
    )


def _functional(found: Evidence) -> Verdict:
    (verdict, text), illegal = _at_least(found, "functional", 100), found.closure.illegal_bins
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


def _assertions(found: Evidence) -> Verdict:
    verdict, text = _closed(found, "assertion")
    failed = sum(failure.field == "assertion" for failure in found.failures)
    if verdict is None and not failed:
        return NOTHING
    return _unless_cut_short(found, failed + (not verdict), f"{failed} failed; {text}")


def _latency(found: Evidence) -> Verdict:
    wrong = sum(failure.field.startswith("cycles") for failure in found.failures)
    if found.tally.frames and not (wrong or found.tally.timed):
        return None, "no frame's cycles were compared; the model needs `cycles`"
    return _unless_cut_short(found, wrong, f"{wrong} differences in {found.tally.timed:,} frames")


def _robust(found: Evidence) -> Verdict:
    groups = "pauses: ", "reset: ", "status: "
    points = [p for p in found.closure.points if p.name.startswith((*groups, _RESET_IN))]
    hit = sum(point.hits > 0 for point in points)
    failed = sum(bool(outcome.failures) for _, outcome in found.runs)
    text = f"{hit} of {len(points)} points hit; {failed} runs failed"
    if not hit:
        return NOTHING
    lacking = [
        f"there is no coverage group `{group[:-2]}`"
        for group in groups
        if not any(point.name.startswith(group) for point in points)
    ] + [_NO_STATES] * (not _own_states(found))
    verdict, text = _unless_missing(found, len(points) - hit + failed, text)
    return (None, f"{text}; but {lacking[0]}") if verdict and lacking else (verdict, text)


def _lint(found: Evidence) -> Verdict:
    if not found.lint:
        return NOTHING
    problems = [" ".join(text.split())[:200] for text in found.lint["warnings"]]
    problems += [f"a TODO in {name}" for name in found.lint["todo"]]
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
    if not found.top.planted:
        return None, "the declaration has no `planted` bug"
    return (found.diagnosis["placed"], found.diagnosis["report"]) if found.diagnosis else NOTHING
