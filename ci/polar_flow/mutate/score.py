"""The score of a study's findings, and its report as text."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from polar_flow.mutate.study import SIM_SEED

TARGET, SIM_TARGET = 99, 90  # Percent of the faults that are not equivalent.

Finding = dict[str, Any]


@dataclass(frozen=True)
class Score:
    drawn: int
    killed: int
    by_sim: int
    equivalent: int  # Survivors that have an argument.

    @classmethod
    def of(cls, faults: Sequence[Finding]) -> "Score":
        kills = [fault["killed_by"] for fault in faults if fault["killed_by"]]
        equivalent = sum(bool(f["equivalent"]) and not f["killed_by"] for f in faults)
        return cls(len(faults), len(kills), sum(k["seed"] == SIM_SEED for k in kills), equivalent)

    @property
    def real(self) -> int:
        return self.drawn - self.equivalent

    @property
    def is_enough(self) -> bool:
        by_all = 100 * self.killed >= TARGET * self.real > 0
        return by_all and 100 * self.by_sim >= SIM_TARGET * self.real

    def __str__(self) -> str:
        return (
            f"{self.killed} of {self.real} non-equivalent faults killed "
            f"({_percent(self.killed, self.real)}), {_percent(self.by_sim, self.real)} by sim "
            f"alone; raw {self.killed} of {self.drawn} ({_percent(self.killed, self.drawn)})"
        )


def refuted(findings: Finding) -> list[str]:
    return [
        f"{_place(fault)} is argued to be equivalent, but {fault['killed_by']['test']} kills it"
        for fault in findings["faults"]
        if fault["equivalent"] and fault["killed_by"]
    ]


def survivors(findings: Finding) -> list[str]:
    return [f"{_place(fault)} survives with no argument" for fault in _unexplained(findings)]


def silent(findings: Finding) -> list[str]:
    return [
        f"{one['name']} in {one['file']} " + ("did not fire" if one["diff"] else "has no fault")
        for one in findings["assertions"]
        if not one["fired_in"] and not one["vacuous"]
    ]


def passes(findings: Finding) -> bool:
    return Score.of(findings["faults"]).is_enough and not refuted(findings) + silent(findings)


def by_file(findings: Finding) -> list[tuple[str, Score]]:
    groups = groupby(findings["faults"], lambda fault: fault["file"])
    return [(file, Score.of(list(faults))) for file, faults in groups]


def by_check(findings: Finding) -> list[tuple[str, int]]:
    checks = (fault["killed_by"]["check"] for fault in findings["faults"] if fault["killed_by"])
    return Counter(check.partition(" in ")[0] for check in checks).most_common()


def assertions(findings: Finding) -> str:
    listed = findings["assertions"]
    fired, vacuous = (sum(bool(one[key]) for one in listed) for key in ("fired_in", "vacuous"))
    return f"{fired} of {len(listed)} assertions fired" + (
        f", and {vacuous} cannot in this top" * bool(vacuous)
    )


def report(findings: Finding) -> Iterator[str]:
    yield f"{'module':44}{'drawn':>6}{'killed':>8}{'equivalent':>12}{'survived':>10}"
    for file, score in by_file(findings):
        counts = f"{score.drawn:6}{score.killed:8}{score.equivalent:12}"
        yield f"{file:44}{counts}{score.real - score.killed:10}"
    yield "killed by " + ", ".join(f"{check} {count}" for check, count in by_check(findings))
    for fault in _unexplained(findings):
        yield f"survivor: {_place(fault)}\n{fault['diff']}"
    yield from refuted(findings) + silent(findings)
    each = findings["cpu_seconds"] / len(findings["faults"])
    yield f"{assertions(findings)}; {each:.1f} CPU seconds a fault"


def _unexplained(findings: Finding) -> list[Finding]:
    return [one for one in findings["faults"] if not one["killed_by"] and not one["equivalent"]]


def _place(fault: Finding) -> str:
    return "{id}, {kind} at {file}:{line}".format(**fault)


def _percent(part: int, whole: int) -> str:
    return f"{1000 * part // whole / 10 if whole else 100}%"
