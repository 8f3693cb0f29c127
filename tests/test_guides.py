"""Every shell block of the manual runs, in the order of its page, in a folder like a checkout."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from markdown_it import MarkdownIt
from scipy.io import savemat

from helpers import ROOT, edit, environment, passing
from polar_flow.tools import toolchain
from polar_model.nr.construction import reliability_order

BIN = Path(sys.executable).parent
# Another test runs the tutorial. These take minutes, so they run with LONG=1.
ELSEWHERE, LONG = "tutorial", re.compile(r"make (signoff|bench|mutate)|TEST=soak|N=1024")


def blocks(page, language):
    tokens = MarkdownIt().parse((ROOT / "docs" / f"{page}.md").read_text())
    return [token.content for token in tokens if token.type == "fence" and token.info == language]


def received(*code):
    return np.array(json.loads(passing("frames", *code, "--snr=8", "--frames=1"))["llr"])


def captures(folder):
    downlink = received("--link=dl", "--a=40", "--g=216", "--rnti=0x4601")
    np.savetxt(folder / "capture.csv", downlink[None], delimiter=",")
    uplink = received("--link=ul", "--a=48", "--g=128").clip(-127, 127).astype(np.int8)
    np.savetxt(folder / "dump.hex", uplink.view(np.uint8), "%02x")
    savemat(
        folder / "run.mat", {"rxLLR": received("--link=bch", "--nid=500", "--ssb=0", "--lmax=8")}
    )


def frozen_sets(folder):
    np.savetxt(folder / "frozen.txt", reliability_order(64)[:32], "%d")
    np.savetxt(folder / "reliability.txt", reliability_order(64), "%d")


def own_core(folder):
    frozen_sets(folder)
    (folder / "rtl/core.f").write_text("scl.sv\n")
    (folder / "rtl/scl.sv").write_text(
        "module scl #(parameter int LOG_N = 5, W = 6) (input logic clk, rst, enable, start,\n"
        "  input logic [(W << LOG_N)-1:0] llr, output logic done, output logic [31:0] bits);\n"
        "endmodule\n"
    )


def edited_rtl(folder):
    shutil.copytree(ROOT / "rtl", folder / "edited")
    edit(folder / "edited/srlist/srlist.sv", "endmodule", "endmodule  // Edited.")


def first_test(folder):
    (folder / "my_tests.py").write_text(blocks("extending", "python")[0])


# The reader's own files, which a page names.
FILES = {
    "captures": captures,
    "checking": edited_rtl,
    "extending": first_test,
    "files": frozen_sets,
    "own-decoder": own_core,
    "regression": edited_rtl,
}


def pages():
    for page in sorted(
        path.stem for path in (ROOT / "docs").glob("*.md") if path.stem != ELSEWHERE
    ):
        for is_long in False, True:
            if own := [one for one in blocks(page, "sh") if bool(LONG.search(one)) == is_long]:
                marks = [pytest.mark.long] * is_long
                yield pytest.param(page, own, id=f"{page}{'-long' * is_long}", marks=marks)


@pytest.mark.parametrize(("page", "scripts"), [*pages()])
def test_the_commands_of_a_page_succeed(page, scripts, tmp_path):
    for folder in "rtl", "examples":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "Makefile", tmp_path)
    (tmp_path / ".venv").mkdir()
    (tmp_path / ".venv/bin").symlink_to(BIN)
    FILES.get(page, lambda _: None)(tmp_path)
    path = os.pathsep.join([str(BIN), toolchain.find(toolchain.VERILATOR).environment["PATH"]])
    for script in scripts:  # `-o setup` stands for an installation that is up to date.
        command = [
            "bash",
            "-ec",
            f'set -o pipefail; make() {{ command make -o setup "$@"; }}\n{script}',
        ]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment(PATH=path), capture_output=True, text=True
        )
        assert done.returncode == 0, f"{script}\n{done.stdout[-2000:]}\n{done.stderr[-2000:]}"
