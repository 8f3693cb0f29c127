"""Reads a result folder, of this release or of an earlier one."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from polar_flow.coverage import code_coverage, exports
from polar_flow.flows.diff import schema
from polar_flow.util.yaml_schema import validated
from polar_model.errors import InputError
from polar_tb.core.outcome import CheckCounts, Outcome

FORMAT = 1
_File = TypeVar("_File")


class Verdict(NamedTuple):
    top: str
    passed: bool
    why: str = ""


@dataclass(frozen=True)
class ResultFolder:
    path: Path
    results: schema.Results | None
    synthesis: schema.Synthesis | None
    timing: schema.Timing | None
    signoff: schema.Signoff | None

    @classmethod
    def read(cls, path: Path) -> "ResultFolder":
        if not path.is_dir():
            problem = "is a file; give its folder" if path.exists() else "does not exist"
            raise InputError(f"the result folder {path} {problem}")
        folder = cls(
            path,
            _read(path / "results.json", schema.Results),
            _read(path / "synth.json", schema.Synthesis),
            _read(path / "timing.json", schema.Timing),
            _read(path / "signoff.json", schema.Signoff),
        )
        if not folder.files:
            raise InputError(
                f"{path} holds no results.json, synth.json, timing.json or signoff.json: it is "
                "not the OUT of a run, or that run did not finish"
            )
        return folder

    @property
    def files(self) -> list[str]:
        read = self.results, self.synthesis, self.timing, self.signoff
        names = "results.json", "synth.json", "timing.json", "signoff.json"
        return [name for name, file in zip(names, read, strict=True) if file]

    def verdicts(self) -> dict[str, dict[str, Verdict]]:
        """Return by file whatever passes or fails, under its name."""
        found = {name: dict[str, Verdict]() for name in self.files}
        if results := self.results:
            found["results.json"] = dict(_verdicts(results))
        for top, one in self.synthesis.tops.items() if self.synthesis else ():
            found["synth.json"][f"synthesis of {top}"] = Verdict(top, not one.problem, one.problem)
        if timing := self.timing:
            found["timing.json"][f"timing of {timing.top}"] = Verdict(timing.top, timing.passed)
        for item in self.signoff.items if self.signoff else ():
            if item.status not in ("not run", "n/a"):
                verdict = Verdict(item.top, item.status == "pass", item.measured)
                found["signoff.json"][f"sign-off of {item.top}: {item.name}"] = verdict
        return found

    def cycles(self) -> dict[tuple[str, str], schema.Span]:
        """Return the latencies by build and code. All runs but a regression have one build."""
        if not (results := self.results):
            return {}
        measured = [(results.top, results.cycles_by_code)]
        for test in results.tests:
            build = test.build if results.command == "regress" else results.top
            measured.append((build, test.cycles_by_code))
        builds: dict[str, CheckCounts] = {}
        for build, codes in measured:
            spans = {code: [span.min, span.max] for code, span in codes.items()}
            builds.setdefault(build, CheckCounts()).add(CheckCounts(cycles_by_code=spans))
        return {
            (build, code): schema.Span(min=least, max=most)
            for build, counts in builds.items()
            for code, (least, most) in counts.cycles_by_code.items()
        }

    def bins(self, top: str) -> set[str] | None:
        """Return the functional bins that were hit, if the folder tells."""
        if self.results and self.results.bins is not None:
            return {*self.results.bins[top]} if top in self.results.bins else None
        outcomes = [Outcome.load(job / "outcome.json") for job in self._passed_jobs(top)]
        if outcomes and all(outcome.passed for outcome in outcomes):
            return {name for outcome in outcomes for name in outcome.bins}
        return None

    def coverage_file(self, top: str) -> Path | None:
        """Return the merged code coverage, unless it is missing or an earlier run left it."""
        current = self.signoff or (self.results and self.results.code_coverage)
        if self.results and self.results.code_coverage is None:
            current = current or any(map(code_coverage.read, self._passed_jobs(top)))
        path = self.path / "coverage" / top / exports.VERILATOR
        return path if current and path.exists() else None

    def _passed_jobs(self, top: str) -> Iterator[Path]:
        """For a `results.json` with no coverage in it: the folders of the runs that count."""
        results, jobs = self.results, self.path / "jobs"
        for test in (test for test in results.tests if test.passed) if results else ():
            if results and results.command == "sim":  # Those of other parameters may lie there.
                name = re.compile(rf"{re.escape(top)}(-.*)?-{re.escape(test.name)}-{results.seed}")
                alike = (job for job in jobs.glob("*") if name.fullmatch(job.name))
                yield max(alike, key=lambda job: job.stat().st_mtime, default=jobs)
            elif re.fullmatch(rf"{re.escape(top)}-\w+-\d+", test.name):  # Default parameters.
                yield jobs / test.name


def _verdicts(results: schema.Results) -> Iterator[tuple[str, Verdict]]:
    why: dict[str, str] = {}
    for failure in reversed(results.failures):
        said = f"{failure.field}: expected {failure.expected}, got {failure.got}"
        why[failure.test] = said
        # `sim` lists a test by its own name, and its failure by the run's: top-test-seed.
        why[failure.test.rpartition("-")[0].rpartition("-")[2]] = said
    for test in results.tests:
        top = next((top for top in results.tops if test.name.startswith(f"{top}-")), results.top)
        yield test.name, Verdict(top, test.passed, why.get(test.name, ""))
    for name, link in results.links.items():
        if link.passed or link.failed:
            verdict = Verdict(results.top, not link.failed, f"{link.failed:,} classes failed")
            yield f"sweep of {name}", verdict


def _read(path: Path, kind: type[_File]) -> _File | None:
    try:
        data: Any = json.loads(path.read_bytes())
    except FileNotFoundError:
        return None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged or cut short: {error}") from None
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(f"{path} was not written by polardv: it has no `format`")
    if data["format"] != FORMAT:
        raise InputError(f"{path} has format {data['format']!r}; this release reads {FORMAT}")
    return validated(kind, f"{path} is not as polardv writes it", data)
