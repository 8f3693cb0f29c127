"""What several test modules share."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from polar_flow import cli
from polar_flow.tools import build
from polar_tb.dut.configured import Dut

ROOT = Path(__file__).resolve().parents[1]
REFERENCE = ROOT.parent / "shared" / "reference"


def reference(name):
    """Return the path of a file of other implementations' data, or skip the test."""
    if not (REFERENCE / name).exists():
        pytest.skip(f"the reference file {name} is not beside this checkout")
    return REFERENCE / name


def run(capsys, *arguments):
    """Run a command in this process, which is faster. Return its status, records and messages."""
    status = cli.main([*map(str, arguments)])
    out, err = capsys.readouterr()
    return status, records(out), err


def records(text):
    return [json.loads(line) for line in text.splitlines()]


def jsonl(frames):
    return "".join(json.dumps(frame) + "\n" for frame in frames)


def bits(text):
    return np.array([int(bit) for bit in text], np.uint8)


def environment(**changes):
    """This process's environment as if no make had started it."""
    outer = ("MAKE", "MFLAGS", "POLARDV_MAKE")
    return {k: v for k, v in os.environ.items() if not k.startswith(outer)} | changes


def polardv(*arguments, stdin=None, cwd=None, **changes):
    command = [sys.executable, "-m", "polar_flow", *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, cwd=cwd, env=environment(**changes), capture_output=True, text=True
    )


def passing(*arguments, **keywords):
    done = polardv(*arguments, **keywords)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def assert_refused(done, *words):
    assert done.returncode == 2, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    assert done.stdout == ""
    for word in words:
        assert word in done.stderr


def results(out):
    return json.loads((out / "results.json").read_text())


def harness_of(name, **chosen):
    """Return the batch harness for one parameter set of a top."""
    return build.harness_of(Dut(name).changed(**chosen))


def edit(path, right, wrong):
    text = path.read_text()
    assert text.count(right) == 1, (path, right)
    path.write_text(text.replace(right, wrong))


def faulty_rtl(folder, file, right, wrong):
    """Return a copy of the RTL in which one piece of `file`, or a list of pieces, is replaced."""
    rtl = folder / "rtl"
    shutil.copytree(ROOT / "rtl", rtl)
    for old, new in zip(right, wrong, strict=True) if isinstance(right, list) else [(right, wrong)]:
        edit(rtl / file, old, new)
    return rtl
