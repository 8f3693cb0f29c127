"""`polardv mutate`: how many mechanically drawn faults in the RTL the tests catch."""

from argparse import Namespace
from pathlib import Path

from polar_flow import asked, out_folder
from polar_flow.mutate import score
from polar_flow.mutate.study import Choice, Study
from polar_flow.workers import Where
from polar_tb.outcome import Mismatch, write_json

FORMAT = 1


def main(args: Namespace) -> int:
    out, rtl = Path(args.out or out_folder.SIGNOFF), asked.rtl(args)
    out_folder.start(out, "mutate.json")
    only, tests = (str(text or "").replace(",", " ").split() for text in (args.only, args.test))
    choice, found = Choice(args.seed, args.faults, args.seeds, only, tests, args.parameters), {}
    for top in asked.tops(args):
        study = Study(top, rtl, out, choice)
        try:
            study.run(Where.of(args))
        except Mismatch as mismatch:
            print(f"FAIL {mismatch.failure.test} with no fault switched on: {mismatch}")
            return 1
        findings = study.findings()
        assert findings
        found[top.name] = findings | {"passed": score.passes(findings)}
        verdict = "PASS" if score.passes(findings) else "FAIL"
        print(*score.report(findings), sep="\n")
        scope = f"seed {args.seed}" + ", partial" * findings["partial"]
        print(f"{verdict} {top.name}, {scope}: {score.Score.of(findings['faults'])}")
    passed = all(findings["passed"] for findings in found.values())
    write_json(out / "mutate.json", {"format": FORMAT, "passed": passed, "tops": found})
    return 0 if passed else 1
