"""`polardv diff`: what changed between two result folders, and whether it got worse."""

from pathlib import Path

from polar_flow.flows.diff import report
from polar_flow.flows.diff.comparison import compare
from polar_flow.flows.diff.folder import ResultFolder


def run(old: Path, new: Path, form: str = "text", tolerance: float = 0) -> bool:
    """Print the comparison in one of `report.FORMS`. Return False if anything got worse."""
    comparison = compare(ResultFolder.read(old), ResultFolder.read(new), tolerance)
    print(report.FORMS[form](comparison))
    return not comparison.worse
