"""Holds one result folder against another."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from polar_flow.flows.diff import coverage, schema
from polar_flow.flows.diff.folder import ResultFolder
from polar_model.errors import InputError

TEST_CHANGES = "newly_failing", "vanished", "newly_passing", "added", "still_failing"
COVERAGE_CHANGES = "lost", "new_holes", "gained"
ALL_CODES = "all codes, by the model"


@dataclass(frozen=True)
class CycleChange:
    build: str
    code: str
    old: schema.Span
    new: schema.Span

    @property
    def change(self) -> int:
        """If one end of the range rose and the other fell, it is the rise."""
        ends = self.new.min - self.old.min, self.new.max - self.old.max
        return max(ends) if max(ends) > 0 else min(ends)


@dataclass(frozen=True)
class Figure:
    name: str
    old: float
    new: float
    worse: bool = False


@dataclass
class Comparison:
    old: ResultFolder
    new: ResultFolder
    notes: list[str] = field(default_factory=list)  # What differs besides, or was not compared.
    tests_compared: int = 0
    tests: dict[str, dict[str, str]] = field(default_factory=dict)  # By change: name and failure.
    counts: list[Figure] = field(default_factory=list)
    cycles: list[CycleChange] = field(default_factory=list)  # Those that stayed too.
    coverage_compared: list[str] = field(default_factory=list)
    coverage: dict[str, list[str]] = field(default_factory=dict)
    costs: list[Figure] = field(default_factory=list)  # Path and area.

    @property
    def worse(self) -> list[str]:
        counted = {
            "tests newly failing": len(self.tests["newly_failing"]),
            "tests vanished": len(self.tests["vanished"]),
            "codes slower": sum(one.change > 0 for one in self.cycles),
            "coverage points lost": len(self.coverage["lost"]),
            "new coverage holes": len(self.coverage["new_holes"]),
        }
        figures = [figure.name for figure in self.counts + self.costs if figure.worse]
        return [f"{what}: {count:,}" for what, count in counted.items() if count] + figures


def compare(old: ResultFolder, new: ResultFolder, tolerance: float = 0) -> Comparison:
    """Path and area may grow by `tolerance` percent."""
    _refuse_unlike(old, new)
    found = Comparison(old, new)
    for one, other in (old, new), (new, old):
        alone = [name for name in one.files if name not in other.files]
        found.notes += [f"only {one.path} has {name}, so it is not compared" for name in alone]
    _tests(found)
    if old.results and new.results:
        found.notes += _other_settings(old.results, new.results)
        found.counts += _counts(old.results, new.results)
        _cycles(found, old.results, new.results)
    _coverage(found)
    for name, before, after in _costs(found):
        found.costs.append(Figure(name, before, after, after > before * (1 + tolerance / 100)))
    found.notes = [*dict.fromkeys(found.notes)]
    return found


def _refuse_unlike(old: ResultFolder, new: ResultFolder) -> None:
    for name in {"results.json", "signoff.json"} & {*old.files} - {*new.files}:
        raise InputError(f"{old.path} has a {name} and {new.path} has none; did its run end?")
    if not {*old.files} & {*new.files}:
        held = (f"{one.path} holds {', '.join(one.files)}" for one in (old, new))
        raise InputError(f"there is nothing to compare: {' and '.join(held)}")
    if old.results and new.results and old.results.command != new.results.command:
        raise InputError(
            f"{old.path} is from {old.results.command} and {new.path} from "
            f"{new.results.command}; compare two runs of one command"
        )
    before, after = _tops(old), _tops(new)
    if before and after and not before & after and not _is_partial(old) and not _is_partial(new):
        named = (", ".join(sorted(tops)) for tops in (before, after))
        raise InputError("the folders have no top in common: {} against {}".format(*named))


def _tops(folder: ResultFolder) -> set[str]:
    return {one.top for named in folder.verdicts().values() for one in named.values()}


def _is_partial(folder: ResultFolder) -> bool:
    """With SINCE, a regression leaves out the tops that have not changed."""
    return bool(folder.results and (folder.results.since or folder.results.skipped))


def _tests(found: Comparison) -> None:
    found.tests = changes = {name: dict[str, str]() for name in TEST_CHANGES}
    olds, news, left_out = found.old.verdicts(), found.new.verdicts(), set[str]()
    if _is_partial(found.new) and (left_out := _tops(found.old) - _tops(found.new)):
        found.notes.append(f"SINCE left {', '.join(sorted(left_out))} out of the new run")
    for file in (file for file in olds if file in news):
        old, new = olds[file], news[file]
        found.tests_compared += len(old.keys() & new.keys())
        gone = (name for name in old if name not in new and old[name].top not in left_out)
        changes["vanished"] |= dict.fromkeys(gone, "")
        for name, verdict in new.items():
            failed_before = name in old and not old[name].passed
            if not verdict.passed:
                changes["still_failing" if failed_before else "newly_failing"][name] = verdict.why
            elif failed_before or name not in old:
                changes["newly_passing" if failed_before else "added"][name] = ""
    before, after = found.old.results, found.new.results
    if before and after and before.passed > after.passed and not changes["newly_failing"]:
        changes["newly_failing"][after.command] = "".join(one.field for one in after.failures[:1])


def _other_settings(old: schema.Results, new: schema.Results) -> Iterator[str]:
    named = {name.upper(): name for name in ("seed", "shard", "check", "timing")}
    before, after = ({n: getattr(one, key) for n, key in named.items()} for one in (old, new))
    stated = {name: value for name, value in before.items() if value is not None}
    return _differing(stated | old.parameters, after | new.parameters)


def _differing(old: dict[str, Any], new: dict[str, Any]) -> Iterator[str]:
    for name in (name for name in old if name in new and old[name] != new[name]):
        yield f"{name} was {old[name]} and is now {new[name]}"


def _counts(old: schema.Results, new: schema.Results) -> Iterator[Figure]:
    for name in schema.Counts.model_fields:
        if any(counts := (getattr(old, name), getattr(new, name))):
            yield Figure(name.replace("_", " "), *counts)
    for name in (name for name in old.links if name in new.links):
        before, after = old.links[name].passed, new.links[name].passed
        yield Figure(f"classes of {name} that pass", before, after, after < before)
        was, now = old.links[name].max_cycles, new.links[name].max_cycles
        if was and now and (before, old.seed, old.shard) == (after, new.seed, new.shard):
            yield Figure(f"most cycles of {name}", was, now, now > was)


def _cycles(found: Comparison, old: schema.Results, new: schema.Results) -> None:
    before, after = found.old.cycles(), found.new.cycles()
    found.cycles = [CycleChange(*key, before[key], after[key]) for key in before if key in after]
    if found.cycles:
        return
    # Each release has the range over all frames, which means something if those are the same.
    same = (old.top, old.seed, old.frames) == (new.top, new.seed, new.frames)
    ranges = [(one.cycles.get("min"), one.cycles.get("max")) for one in (old, new)]
    spans = [schema.Span(min=least, max=most) for least, most in ranges if least and most]
    if same and len(spans) == 2 and None in (old.rtl_hash, new.rtl_hash):
        found.cycles = [CycleChange(old.top, ALL_CODES, *spans)]
    else:
        shown = "; over all frames they were {} and are {}".format(*spans) if spans[1:] else ""
        found.notes.append(f"no code was timed in both runs, so cycles are not judged{shown}")


def _coverage(found: Comparison) -> None:
    found.coverage = changes = {name: list[str]() for name in COVERAGE_CHANGES}
    for top in sorted(_tops(found.old) & _tops(found.new)):
        old, new = found.old.bins(top), found.new.bins(top)
        if old is not None and new is not None:
            found.coverage_compared.append(f"functional coverage of {top}")
            changes["lost"] += [f"{top}: functional {name}" for name in sorted(old - new)]
            changes["gained"] += [f"{top}: functional {name}" for name in sorted(new - old)]
        elif old or new:
            found.notes.append(f"only one folder has functional coverage of {top}")
        old_file, new_file = found.old.coverage_file(top), found.new.coverage_file(top)
        if old_file and new_file:
            found.coverage_compared.append(f"code coverage of {top}")
            for before, after in coverage.paired(old_file, new_file):
                if not after.hits and (not before or before.hits):
                    changes["lost" if before else "new_holes"].append(f"{top}: {after}")
                elif after.hits and before and not before.hits:
                    changes["gained"].append(f"{top}: {after}")
        elif old_file or new_file:
            found.notes.append(f"only one folder has code coverage of {top}")


def _costs(found: Comparison) -> Iterator[tuple[str, float, float]]:
    olds, news = (one.synthesis.tops if one.synthesis else {} for one in (found.old, found.new))
    for top in (top for top in olds if top in news and olds[top].blocks and news[top].blocks):
        found.notes += _differing({"Yosys": olds[top].yosys}, {"Yosys": news[top].yosys})
        for name in schema.Block.model_fields:
            before, after = (getattr(one[top].blocks[0], name) for one in (olds, news))
            yield f"{name.replace('_', ' ')} of {top}", before, after
    if not (old := found.old.timing) or not (new := found.new.timing):
        return
    if (old.top, old.library) != (new.top, new.library):
        found.notes.append("timing.json is of another top or library, so it is not compared")
        return
    found.notes += _differing(old.parameters, new.parameters)
    for name, key in ("path in FO4", "path_fo4"), ("area in gate equivalents", "area_ge"):
        if (before := getattr(old, key)) is not None and (after := getattr(new, key)) is not None:
            yield f"{name} of {old.top}", before, after
