"""The score of an analysis's findings, and its report as text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from polar_flow.flows.mutate.analysis import SIM_SEED
from polar_tb.core.check_config import BEHAVIOUR

TARGET, SIM_TARGET = 99, 90  # Percent of the mutants that are not equivalent.
SETTLED_TARGET = 95  # Percent of all mutants, which have to be killed or proved equivalent.
BEHAVIOUR_TARGET = 80  # With no model, a mutant that costs little error rate cannot be told.

Finding = dict[str, Any]


@dataclass(frozen=True)
class Score:
    drawn: int
    killed: int
    by_sim: int
    proved: int  # Survivors that are proved equivalent,
    waived: int  # and those that are only waived as such.

    @classmethod
    def of(cls, mutants: Sequence[Finding]) -> "Score":
        kills = [mutant["killed_by"] for mutant in mutants if mutant["killed_by"]]
        alive = [mutant for mutant in mutants if not mutant["killed_by"]]
        proved = sum(bool(one.get("proved")) for one in alive)
        waived = sum(bool(one["equivalent"]) and not one.get("proved") for one in alive)
        by_sim = sum(kill["seed"] == SIM_SEED for kill in kills)
        return cls(len(mutants), len(kills), by_sim, proved, waived)

    @property
    def real(self) -> int:
        return self.drawn - self.proved - self.waived

    @property
    def survived(self) -> int:
        return self.real - self.killed

    @property
    def is_enough(self) -> bool:
        by_all = 100 * self.killed >= TARGET * self.real > 0
        return by_all and 100 * self.by_sim >= SIM_TARGET * self.real

    @property
    def is_closed(self) -> bool:
        """What is asked when every mutant has run."""
        settled = 100 * (self.killed + self.proved) >= SETTLED_TARGET * self.drawn
        return settled and self.is_enough and not self.survived

    def __str__(self) -> str:
        settled = _percent(self.killed + self.proved, self.drawn)
        return (
            f"{self.killed} of {self.real} non-equivalent mutants killed "
            f"({_percent(self.killed, self.real)}), {_percent(self.by_sim, self.real)} by sim "
            f"alone; of all {self.drawn}, {self.killed} killed and {self.proved} proved equivalent "
            f"({settled}), {self.waived} waived, {self.survived} unexplained"
        )


def refuted(findings: Finding) -> list[str]:
    killed = (one for one in findings["faults"] if one["equivalent"] and one["killed_by"])
    text = "{} is waived as equivalent, but {} kills it"
    return [text.format(_place(mutant), mutant["killed_by"]["test"]) for mutant in killed]


def survivors(findings: Finding) -> list[str]:
    return [f"{_place(mutant)} survives with no waiver" for mutant in _unexplained(findings)]


def silent(findings: Finding) -> list[str]:
    quiet = (one for one in findings["assertions"] if not one["fired_in"] and not one["vacuous"])
    why = {True: "did not fire", False: "has no mutant"}
    return [f"{one['name']} in {one['file']} {why[bool(one['diff'])]}" for one in quiet]


def is_whole(findings: Finding) -> bool:
    """Tell whether every mutant has run against every test, on the defaults."""
    whole = len(findings["faults"]) == findings["possible"]
    return whole and not findings.get("partial") and not findings.get("parameters")


def is_enough(findings: Finding) -> bool:
    score = Score.of(findings["faults"])
    if findings.get("partial") and not score.real:  # As with ONLY, on a mutant that is waived.
        return True
    if findings.get("check") == BEHAVIOUR:
        return 100 * score.killed >= BEHAVIOUR_TARGET * score.real > 0
    return score.is_closed if is_whole(findings) else score.is_enough


def passes(findings: Finding) -> bool:
    return is_enough(findings) and not refuted(findings) + silent(findings)


def by_file(findings: Finding) -> list[tuple[str, Score]]:
    groups = groupby(findings["faults"], lambda mutant: mutant["file"])
    return [(file, Score.of(list(mutants))) for file, mutants in groups]


def by_check(findings: Finding) -> list[tuple[str, int]]:
    checks = (mutant["killed_by"]["check"] for mutant in findings["faults"] if mutant["killed_by"])
    return Counter(check.partition(" in ")[0] for check in checks).most_common()


def assertions(findings: Finding) -> str:
    listed = findings["assertions"]
    fired, vacuous = (sum(bool(one[key]) for one in listed) for key in ("fired_in", "vacuous"))
    unable = f", and {vacuous} cannot in this top" * bool(vacuous)
    return f"{fired} of {len(listed)} assertions fired{unable}"


def report(findings: Finding) -> Iterator[str]:
    yield f"{'module':44}{'drawn':>6}{'killed':>8}{'proved':>8}{'waived':>8}{'survived':>10}"
    for file, score in by_file(findings):
        counts = f"{score.drawn:6}{score.killed:8}{score.proved:8}{score.waived:8}"
        yield f"{file:44}{counts}{score.survived:10}"
    yield "killed by " + ", ".join(f"{check} {count}" for check, count in by_check(findings))
    for mutant in _unexplained(findings):
        yield f"survivor: {_place(mutant)}\n{mutant['diff']}"
    yield from refuted(findings) + silent(findings)
    each = findings["cpu_seconds"] / len(findings["faults"])
    yield f"{assertions(findings)}; {each:.1f} CPU seconds a mutant"


def _unexplained(findings: Finding) -> list[Finding]:
    keys = "killed_by", "proved", "equivalent"
    return [one for one in findings["faults"] if not any(map(one.get, keys))]


def _place(mutant: Finding) -> str:
    return "{id}, {kind} at {file}:{line}".format(**mutant)


def _percent(part: int, whole: int) -> str:
    return f"{1000 * part // whole / 10 if whole else 100}%"
