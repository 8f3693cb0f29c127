"""Reads a top's `faults.yaml`: why faults are equivalent, and what makes each assertion fire."""

import re
from dataclasses import dataclass
from pathlib import Path

from polar_flow.lists import check_keys, read_items, wildcard
from polar_flow.mutate.fault import Fault, Sources, one_line
from polar_model.errors import InputError

_NO_CODE = re.compile(r'//.*|/\*(?s:.*?)\*/|"(?:\\.|[^"\\])*"')
_ASSERTION = re.compile(r"`POLAR_ASSERT\(\s*(\w+)|(?:\b(\w+?)(?:_a)?\s*:\s*)?\bassert\b")


@dataclass(frozen=True)
class Argument:
    """Faults that no legal or illegal input can show."""

    file: str
    becomes: tuple[str, ...]  # Pieces of the lines that they make.
    reason: str
    beside: str = ""  # A piece of a line next to it, where two lines are alike.
    unread: tuple[str, ...] = ()  # Pieces of lines whose result nothing reads: any fault in them.

    def covers(self, fault: Fault, sources: Sources) -> bool:
        if fault.file != self.file:
            return False
        if self.beside and one_line(self.beside) not in one_line(fault.diff(sources)):
            return False
        right, wrong = map(one_line, fault.lines(sources))
        if not fault.wrong:
            wrong = "drop " + one_line(sources[fault.file][fault.start : fault.end])
        pieces = (wildcard(one_line(piece)) for piece in self.becomes)
        made = any(piece.search(wrong) and not piece.search(right) for piece in pieces)
        return made or any(wildcard(one_line(piece)).search(right) for piece in self.unread)


@dataclass(frozen=True)
class Provocation:
    """An assertion with a fault that has to make it fire, or the reason why none can."""

    file: str
    name: str
    fault: Fault | None = None
    vacuous: str = ""


def read_arguments(path: Path) -> list[Argument]:
    found = []
    for where, data in read_items(path, "equivalent"):
        pieces = "unread" if "unread" in data else "becomes"
        check_keys(where, data, {"file": str, pieces: list, "reason": str}, {"beside": str})
        made, unread = ((*map(str, data.get(key, ())),) for key in ("becomes", "unread"))
        found.append(Argument(data["file"], made, data["reason"], data.get("beside", ""), unread))
    return found


def read_provocations(path: Path | None, sources: Sources, files: set[str]) -> list[Provocation]:
    """Return one for every assertion in `files`. A later entry replaces an earlier one."""
    found = {
        f"{Path(file).stem}.{name}": Provocation(file, name)
        for file in sorted(files)
        for name in _assertions(sources[file])
    }
    for where, data in read_items(path, "assertions") if path else ():
        keys = ("vacuous",) if "vacuous" in data else ("file", "after", "wrong")
        check_keys(where, data, dict.fromkeys(("name", *keys), str), {})
        if not (known := found.get(data["name"])):
            continue
        if "vacuous" in data:
            found[data["name"]] = Provocation(known.file, known.name, vacuous=data["vacuous"])
        elif data["file"] in files:
            fault = _fault(where, data, sources)
            found[data["name"]] = Provocation(known.file, known.name, fault)
    return list(found.values())


def _assertions(text: str) -> list[str]:
    """An `assert` goes by its label, less a last `_a`. Without one, no fault can be aimed at it."""
    found = _ASSERTION.findall(_NO_CODE.sub("", text))
    return [by_macro or label or "unlabelled" for by_macro, label in found]


def _fault(where: str, data: dict[str, str], sources: Sources) -> Fault:
    """The place is the expression that follows `after`. In `wrong`, `$` stands for it."""
    file, after, text = data["file"], data["after"], sources[data["file"]]
    places = list(re.finditer(r"\s*".join(map(re.escape, after.split())) + r"\s*", text))
    if len(places) != 1:
        raise InputError(f"{where}: {file} has `{after}` {len(places)} times, not once")
    start = end = places[0].end()
    depth = 0
    while end < len(text) and (depth or text[end] not in ",;)"):
        depth, end = depth + (text[end] in "([{") - (text[end] in ")]}"), end + 1
    right = f"({one_line(text[start:end])})"
    return Fault(file, start, end, data["wrong"].replace("$", right), f"aimed at {data['name']}")
