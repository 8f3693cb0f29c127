"""The tutorial's commands print what it shows."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from markdown_it import MarkdownIt

from helpers import ROOT, environment


def test_each_step_prints_what_the_tutorial_shows(tmp_path):
    shutil.copytree(ROOT / "rtl", tmp_path / "rtl")
    tokens = MarkdownIt().parse((ROOT / "docs/tutorial.md").read_text())
    blocks = [token for token in tokens if token.type == "fence"]
    assert [block.info for block in blocks] == ["sh", "text"] * 5
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    statuses = []
    for typed, shown in zip(blocks[::2], blocks[1::2], strict=True):
        command = ["sh", "-ec", typed.content]
        step = subprocess.run(
            command, cwd=tmp_path, env=environment(PATH=path), capture_output=True, text=True
        )
        assert {*shown.content.splitlines()} <= {*step.stdout.splitlines()}, step.stderr
        statuses.append(step.returncode)
    assert statuses == [0, 1, 1, 1, 0]
    assert (tmp_path / "out/sample/coverage.html").exists()
