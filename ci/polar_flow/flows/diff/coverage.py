"""Which points of code coverage changed between two versions of the RTL."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from difflib import SequenceMatcher
from itertools import groupby
from pathlib import Path

from polar_flow.coverage import code_coverage
from polar_flow.coverage.code_coverage import Point

_NAMED = "toggle", "assertion", "functional"  # One name is one point of an instance.


def paired(old: Path, new: Path) -> Iterator[tuple[Point | None, Point]]:
    """Yield each point of `new`, after the one that it was in `old` if there was one.

    An edit moves the lines below it, so a point is not known by its line. It is known by its name,
    or else by its place in the order of its instance's points.
    """
    before = _by_scope(old)
    for scope, points in _by_scope(new).items():
        partners = dict(_partners(before.get(scope, []), points))
        yield from ((partners.get(index), point) for index, point in enumerate(points))


def _partners(old: list[Point], new: list[Point]) -> Iterator[tuple[int, Point]]:
    """Points that are hit alike are matched first, so a hole that only moved stays the same one."""
    marks = _marks(old), _marks(new)
    with_hits = (
        [(mark, point.hits > 0) for mark, point in zip(own, points, strict=True)]
        for own, points in zip(marks, (old, new), strict=True)
    )
    spans = SequenceMatcher(None, next(with_hits), next(with_hits), autojunk=False).get_opcodes()
    for _, start, end, new_start, new_end in spans:
        span = SequenceMatcher(None, marks[0][start:end], marks[1][new_start:new_end], False)
        for at, new_at, size in span.get_matching_blocks():
            yield from enumerate(old[start + at : start + at + size], new_start + new_at)


def _marks(points: list[Point]) -> list[tuple[str, int, int]]:
    """An `if` is told from its neighbours by its column, and by how many points its line has."""
    if points and points[0].kind in _NAMED:
        return [(point.name, 0, 0) for point in points]
    lines = [[*same] for _, same in groupby(points, lambda point: point.line)]
    return [(point.name, point.column, len(line)) for line in lines for point in line]


def _by_scope(path: Path) -> dict[tuple[str, ...], list[Point]]:
    code_coverage.add(counts := Counter[str](), code_coverage.checked(path))
    scopes = defaultdict[tuple[str, ...], list[Point]](list)
    points = code_coverage.points(counts)
    for point in sorted(points, key=lambda point: (point.line, point.column, point.name)):
        name = point.name * (point.kind in _NAMED)
        scopes[point.kind, point.file, point.instance, name].append(point)
    return scopes
