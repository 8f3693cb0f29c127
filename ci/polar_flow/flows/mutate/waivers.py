"""Reads a top's `faults.yaml`: why mutants are equivalent, and what makes each assertion fire."""

import re
from dataclasses import dataclass
from pathlib import Path

import pydantic

from polar_flow.flows.mutate.mutant import Mutant, Sources, one_line
from polar_flow.util.yaml_schema import CLOSED, Reviewed, Text, Words, need, read_items, wildcard
from polar_model.errors import InputError

_NO_CODE = re.compile(r'//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\])*"')
_ASSERTION = re.compile(r"`POLAR_ASSERT\(\s*(\w+)|(?:\b(\w+?)(?:_a)?\s*:\s*)?\bassert\b")


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED)
class EquivalenceWaiver(Reviewed):
    """Mutants that no legal or illegal input can show."""

    file: Text
    becomes: Words = ()  # Pieces of the lines that they make.
    reason: str = ""
    beside: str = ""  # A piece of a line next to it, where two lines are alike.
    unread: Words = ()  # Pieces of lines whose result nothing reads: any mutant in them.

    def __post_init__(self) -> None:
        need(self, "reason", "unread" if self.unread else "becomes")

    def covers(self, mutant: Mutant, sources: Sources) -> bool:
        if mutant.file != self.file:
            return False
        if self.beside and one_line(self.beside) not in one_line(mutant.diff(sources)):
            return False
        right, wrong = map(one_line, mutant.lines(sources))
        if not mutant.wrong:
            wrong = "drop " + one_line(sources[mutant.file][mutant.start : mutant.end])
        pieces = (wildcard(one_line(piece)) for piece in self.becomes)
        made = any(piece.search(wrong) and not piece.search(right) for piece in pieces)
        return made or any(wildcard(one_line(piece)).search(right) for piece in self.unread)


@dataclass(frozen=True)
class AssertionMutant:
    """An assertion with a mutant that has to make it fire, or the reason why none can."""

    file: str
    name: str
    mutant: Mutant | None = None
    vacuous: str = ""


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED)
class _AssertionEntry:
    name: Text
    file: str = ""
    after: str = ""  # The place is the expression that follows this.
    wrong: str = ""  # In it, `$` stands for that expression.
    vacuous: str = ""

    def __post_init__(self) -> None:
        need(self, *(["vacuous"] if self.vacuous else ["file", "after", "wrong"]))


def read_waivers(path: Path) -> list[EquivalenceWaiver]:
    return [waiver for _, waiver in read_items(path, "equivalent", EquivalenceWaiver)]


def read_assertion_mutants(
    path: Path | None, sources: Sources, files: set[str]
) -> list[AssertionMutant]:
    """Return one for every assertion in `files`. A later entry replaces an earlier one."""
    bare = (AssertionMutant(f, name) for f in sorted(files) for name in _assertions(sources[f]))
    found = {f"{Path(one.file).stem}.{one.name}": one for one in bare}
    for where, entry in read_items(path, "assertions", _AssertionEntry) if path else ():
        if (known := found.get(entry.name)) and (entry.vacuous or entry.file in files):
            mutant = None if entry.vacuous else _mutant(where, entry, sources)
            found[entry.name] = AssertionMutant(known.file, known.name, mutant, entry.vacuous)
    return list(found.values())


def _assertions(text: str) -> list[str]:
    """An `assert` goes by its label, less a last `_a`. Without one, it can have no mutant."""
    found = _ASSERTION.findall(_NO_CODE.sub("", text))
    return [by_macro or label or "unlabelled" for by_macro, label in found]


def _mutant(where: str, entry: _AssertionEntry, sources: Sources) -> Mutant:
    file, after, text = entry.file, entry.after, sources[entry.file]
    places = list(re.finditer(r"\s*".join(map(re.escape, after.split())) + r"\s*", text))
    if len(places) != 1:
        raise InputError(f"{where}: {file} has `{after}` {len(places)} times, not once")
    start = end = places[0].end()
    depth = 0
    while end < len(text) and (depth or text[end] not in ",;)"):
        depth, end = depth + (text[end] in "([{") - (text[end] in ")]}"), end + 1
    right = f"({one_line(text[start:end])})"
    return Mutant(file, start, end, entry.wrong.replace("$", right), f"aimed at {entry.name}")
