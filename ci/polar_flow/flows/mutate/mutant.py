"""A mutant is one edit of one RTL file. Many go into one build, each behind a switch."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from polar_model.util.cache import digest

SWITCHES = "polar_faults"  # A C++ array, with one flag for each mutant of the build.

Sources = Mapping[str, str]  # Decoded as Latin-1, so that an offset counts bytes.


@dataclass(frozen=True, order=True)
class Mutant:
    """`wrong` takes the place of an expression. A dropped statement has an empty one."""

    file: str
    start: int
    end: int
    wrong: str
    kind: str

    @property
    def id(self) -> str:
        return digest([self.file, self.start, self.end, self.wrong, self.kind])[:7]

    def line(self, sources: Sources) -> int:
        return sources[self.file].count("\n", 0, self.start) + 1

    def lines(self, sources: Sources) -> tuple[str, str]:
        """Return the lines that it touches, without the mutant and with it."""
        text = sources[self.file]
        before = text[text.rfind("\n", 0, self.start) + 1 : self.start]
        after = text[self.end :].partition("\n")[0]
        return before + text[self.start : self.end] + after, before + (self.wrong or ";") + after

    def diff(self, sources: Sources) -> str:
        """Return a patch for the RTL folder."""
        text = sources[self.file]
        changed = text[: self.start] + (self.wrong or ";") + text[self.end :]
        old, new = text.splitlines(True), changed.splitlines(True)
        return "".join(difflib.unified_diff(old, new, self.file, self.file, n=1))


def one_line(text: str) -> str:
    return " ".join(re.sub(r"//.*", "", text).split())


def switched(
    sources: Sources, mutants: Sequence[Mutant], spelling: str = f'$cpure1("{SWITCHES}[{{}}]")'
) -> dict[str, str]:
    """Return the sources with mutant n behind switch n. Every line keeps its number."""
    texts = dict(sources)
    for file in {mutant.file for mutant in mutants}:
        marks = []  # Where two meet, closing comes before opening, and the wider is outermost.
        for number, mutant in enumerate(mutants):
            if mutant.file == file:
                switch = spelling.format(number)
                opening, closing = f"({switch} ? ({mutant.wrong}) : (", "))"
                if not mutant.wrong:
                    opening, closing = f"begin if (!{switch}) ", " end"
                marks.append((mutant.start, 1, -mutant.end, number, opening))
                marks.append((mutant.end, 0, -mutant.start, -number, closing))
        for offset, *_, mark in sorted(marks, reverse=True):
            texts[file] = texts[file][:offset] + mark + texts[file][offset:]
    return texts
