"""Merges the coverage of passing runs, applies the waivers and judges the test plan."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, partial
from itertools import chain
from pathlib import Path

from polar_flow.coverage import code_coverage
from polar_flow.coverage.code_coverage import Point
from polar_flow.coverage.testplan import KINDS, Entry, Plan, Waiver
from polar_flow.util.yaml_schema import wildcard
from polar_tb.core.outcome import Outcome
from polar_tb.dut import Job
from polar_tb.dut.job import SOAK
from polar_tb.dut.parameter import as_words

Runs = Sequence[tuple[Job, Outcome]]

CLOSED = "line", "branch", "fsm"  # These have to reach 100% on every measured parameter set.
_REPORTED_ONLY = ("toggle", "expression")  # They need not reach 100%.
NO_RESULT = "shard"  # The field of a failure that stands for a run that no shard has.
_NOT_RUN = "has not run here, or not on these sources"


@dataclass(frozen=True)
class Figure:
    total: int
    hit: int
    waived: int

    @classmethod
    def of(cls, points: Iterable[Point], kind: str) -> "Figure":
        own = [point for point in points if point.kind == kind]
        hit, waived = sum(point.hits > 0 for point in own), sum(point.waived for point in own)
        return cls(len(own), hit, waived)

    @classmethod
    def by_kind(cls, points: Sequence[Point], kinds: Iterable[str]) -> dict[str, "Figure"]:
        return {kind: cls.of(points, kind) for kind in kinds}

    @property
    def raw(self) -> float:
        return _percent(self.hit, self.total)

    @property
    def after_waivers(self) -> float:
        return _percent(self.hit + self.waived, self.total)

    def __str__(self) -> str:
        waived = f", {self.after_waivers:.2f}% with {self.waived} waived" * bool(self.waived)
        return f"{self.raw:.2f}% raw ({self.hit:,} of {self.total:,}){waived}"


@dataclass
class Closure:
    """The coverage of one parameter set. Each entry and each waiver has a problem, or ""."""

    plan: Plan
    rtl: Path
    counts: Counter[str]  # Verilator's points, by their keys.
    points: list[Point]
    entries: list[tuple[Entry, str]] = field(default_factory=list)
    waivers: list[tuple[Waiver, str]] = field(default_factory=list)
    unplanned_tests: list[str] = field(default_factory=list)
    illegal_bins: list[str] = field(default_factory=list)
    chosen: Mapping[str, str] = field(default_factory=dict)
    others: list["Closure"] = field(default_factory=list)  # Of the defaults: the `coverage_sets`.

    @property
    def parameters(self) -> str:
        return as_words(self.chosen)

    @property
    def name(self) -> str:
        return f"{self.plan.top.name} {self.parameters}".strip()

    def path(self, file: str) -> Path:
        """Return where the source of that name lies."""
        known = self.plan.top.files(self.rtl) if self.plan.top.rtl.external else {}
        return known.get(file, self.rtl / file)

    def lines(self, file: str) -> list[str]:
        return self.path(file).read_text(errors="replace").split("\n")

    def figure(self, kind: str) -> Figure:
        return Figure.of(self.points, kind)

    def figures(self, kinds: Iterable[str]) -> dict[str, Figure]:
        return Figure.by_kind(self.points, kinds)

    @property
    def plan_problems(self) -> list[str]:
        unplanned = [f"the test {test} is in no entry" for test in self.unplanned_tests]
        return [f"{entry.id}: {problem}" for entry, problem in self.entries if problem] + unplanned

    @property
    def waiver_problems(self) -> list[str]:
        return [f"{waiver.place}: {problem}" for waiver, problem in self.waivers if problem]

    def __str__(self) -> str:
        lines = [f"coverage of {self.name}:"]
        lines += [f"  {kind:12}{self.figure(kind)}" for kind in (CLOSED if self.chosen else KINDS)]
        judged = CLOSED if self.chosen else {*KINDS} - {*_REPORTED_ONLY}
        holes = [point for point in self.points if point.is_hole and point.kind in judged]
        lines += [f"  hole: {point}" for point in holes[:40]]
        lines += [f"  and {len(holes) - 40} more holes"] * (len(holes) > 40)
        lines += [f"  illegal bin: {name}" for name in self.illegal_bins]
        lines += [f"  waiver: {problem}" for problem in self.waiver_problems]
        lines += [f"  test plan: {problem}" for problem in self.plan_problems]
        return "\n".join([*lines, *map(str, self.others)])


def measure(plan: Plan, runs: Runs, rtl: Path) -> Closure:
    """Coverage comes from the passing runs. Functional coverage is that of the defaults."""
    top = plan.top
    runs = [(job, outcome) for job, outcome in runs if job.dut.name == top.name]
    bins = defaultdict[str, list[tuple[int, Job]]](list)
    for job, outcome in runs:
        if outcome.passed and not job.dut.chosen:
            for name, hits in outcome.bins.items():
                bins[name].append((hits, job))
    model = top.model(top.settings({}))
    legal = [f"{g.name}: {label}" for g in top.tb.covergroups() for label in sorted(g.legal(model))]
    functional = [_bin(name, bins.get(name, ())) for name in legal]

    closure = _code(plan, runs, rtl, {})
    closure.points += functional
    sets = (chosen for chosen in top.rtl.parameter_sets if chosen in top.rtl.coverage_sets)
    closure.others = [_code(plan, runs, rtl, chosen) for chosen in sets]
    closure.illegal_bins = sorted(set(bins) - set(legal))
    judge(closure, runs)
    return closure


def _code(plan: Plan, runs: Runs, rtl: Path, chosen: Mapping[str, str]) -> Closure:
    counts = Counter[str]()
    for job, outcome in runs:
        counted = outcome.passed and job.coverage and job.dut.chosen == chosen
        if counted and (data := code_coverage.read(Path(job.folder))):
            code_coverage.add(counts, data)
    return Closure(plan, rtl, counts, code_coverage.points(counts), chosen=chosen)


def _bin(name: str, runs: Sequence[tuple[int, Job]]) -> Point:
    point = Point("functional", name, sum(hits for hits, _ in runs))
    if runs:
        point.seeds = len({job.seed for _, job in runs})
        point.hit_by = max(runs, key=lambda run: run[0])[1].name
    return point


def judge(closure: Closure, runs: Runs) -> None:
    """Mark the waived points, and fill in the problems."""
    plan = closure.plan
    closure.waivers = [(waiver, _waive(waiver, closure)) for waiver in plan.waivers]
    tb = plan.top.tb
    verdicts = dict.fromkeys([*tb.scenarios(), *tb.uvm_tests, *tb.blocks, SOAK], _NOT_RUN)
    for job, outcome in sorted(runs, key=lambda run: (not run[1].passed, _failed(run[1]))):
        verdicts[job.test] = (
            "" if outcome.passed else "did not pass" if _failed(outcome) else _NOT_RUN
        )
    named = [point for point in closure.points if point.kind in ("functional", "assertion", "fsm")]
    closure.entries = [(entry, _problem(entry, verdicts, named)) for entry in plan.entries]
    planned = {test for entry in plan.entries for test in entry.tests}
    closure.unplanned_tests = [*dict.fromkeys(j.test for j, _ in runs if j.test not in planned)]


def _failed(outcome: Outcome) -> bool:
    return any(failure.field != NO_RESULT for failure in outcome.failures)


def _waive(waiver: Waiver, defaults: Closure) -> str:
    """A waiver of the defaults also holds on each other set that hits none of its points."""
    for other in () if waiver.parameters else defaults.others:
        if not waiver.leaves_to(other.chosen):
            _apply(waiver, other)
    own = [one for one in (defaults, *defaults.others) if waiver.is_for(one.chosen)]
    problems = [_apply(waiver, one) for one in own] or ["no coverage set has these parameters"]
    return next(filter(None, problems), "")


def _apply(waiver: Waiver, closure: Closure) -> str:
    source = cache(partial(closure.lines, waiver.file))
    module, instance, *names = map(wildcard, (waiver.module, waiver.instance, *waiver.points))
    placed = (p for p in closure.points if (p.kind, p.file) == (waiver.kind, waiver.file))
    inside = (p for p in placed if module.fullmatch(p.module) and instance.fullmatch(p.instance))
    lying = [p for p in inside if not p.file or waiver.source in source()[p.line - 1]]
    by_name = [[point for point in lying if name.fullmatch(point.name)] for name in names]
    if not all(by_name):
        return "it matches nothing" if not any(by_name) else "one of its points matches nothing"
    matched = [*chain(*by_name)]
    if hit := [point for point in matched if point.hits]:
        return f"it was hit ({hit[0]})"
    for point in matched:
        point.waived = True
    return ""


def _problem(entry: Entry, verdicts: dict[str, str], points: list[Point]) -> str:
    if not entry.tests:
        return "it names no test"
    for test in entry.tests:
        if problem := verdicts.get(test, "does not exist"):
            return f"the test {test} {problem}"
    for cover in entry.covers:
        name = wildcard(cover)
        if not (matched := [point for point in points if name.fullmatch(point.name)]):
            return f"no cover point is named {cover}"
        if holes := [point for point in matched if not point.hits]:
            return f"{holes[0]} was not hit"
    return ""


def _percent(part: int, whole: int) -> float:
    """Round down, so that 100 means all."""
    return 10_000 * part // whole / 100 if whole else 0.0
