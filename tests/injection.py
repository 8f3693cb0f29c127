"""Many faults in one copy of the RTL, so that one build serves them all.

A fault is a list of (file, right, wrong). In `wrong`, FAULT is true while it is selected.
"""

import shutil

from helpers import ROOT, edit, polardv, results

_SELECTED = r"""
  function automatic logic planted(int fault);
    return $c32("[] { static int n = atoi(getenv(\"FAULT\")); return n; }()") == fault;
  endfunction
endpackage"""


class InjectedBugs:
    def __init__(self, top, options, **faults):
        self.top, self.options, self.faults = top, options, faults

    def rtl(self, folder):
        rtl = shutil.copytree(ROOT / "rtl", folder / "rtl")
        edits = [("common/polar_pkg.sv", "endpackage", _SELECTED)]
        for number, fault in enumerate(self.faults.values()):
            edits += [
                (f, r, w.replace("FAULT", f"polar_pkg::planted({number})")) for f, r, w in fault
            ]
        for file, right, wrong in edits:
            edit(rtl / file, right, wrong)
        return rtl

    def variables(self, name):
        """With no name, no fault is selected."""
        return {"FAULT": str(list(self.faults).index(name) if name else -1)}

    def sim(self, name, folder, *options, **variables):
        command = ["sim", f"--top={self.top}", *self.options, f"--rtl={self.rtl(folder)}"]
        return polardv(
            *command, "--out=out", *options, cwd=folder, **self.variables(name), **variables
        )

    def fails(self, name, folder, *options, **variables):
        """Return the first failure that the fault causes."""
        done = self.sim(name, folder, *options, **variables)
        assert done.returncode == 1, done.stdout + done.stderr
        report = results(folder / "out")
        assert not report["passed"] and "<failure" in (folder / "out/results.xml").read_text()
        assert report["failures"][0]["replay"] in done.stdout
        return report["failures"][0]
