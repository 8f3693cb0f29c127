"""Finds the fewest frames that repeat a failure, so that no printed replay passes."""

import json
from collections.abc import Iterator
from pathlib import Path

from polar_model.errors import InputError
from polar_model.formats.frames import FrameRecord
from polar_tb.checking.checker import Checker
from polar_tb.core.frame import frames_of_line
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.dut import Dut, Job
from polar_tb.harness.cpp.harness import Harness

_NEIGHBOURS = (1, 0), (1, 1), (4, 4), (32, 32)  # How many frames before it and after it are tried.


def narrow(failure: Failure, dut: Dut, programs: Path, seed: int = 1, chip: bool = False) -> None:
    """Set `failure.repeats`. If it takes other frames of its batch, add them to its stimulus.

    They are tried on the batch harness in `programs`, from the power-up state of their replay.
    """
    replay, native = Job(dut, "vectors", seed, "", chip=chip), programs / "native"
    tries = [*dict.fromkeys(_candidates(failure))] if native.exists() else []
    found = next((lines for lines in tries if _fails_alike(failure, lines, replay, native)), None)
    failure.stimulus = found or failure.stimulus
    failure.batch, failure.repeats = None, bool(found)


def _candidates(failure: Failure) -> Iterator[str]:
    lines = (failure.batch or "").splitlines()
    if failure.stimulus in lines:
        at = lines.index(failure.stimulus)
        spans = (lines[max(at - before, 0) : at + after + 1] for before, after in _NEIGHBOURS)
        yield from filter(None, [failure.stimulus, *map("\n".join, spans), failure.batch])
    else:
        yield from filter(None, [failure.stimulus, failure.batch])


def _fails_alike(failure: Failure, lines: str, replay: Job, program: Path) -> bool:
    model = replay.dut.model
    options = replay.power_up_seed, not replay.chip, replay.dut.spec.tb.reset_cycles
    try:
        records = (FrameRecord(json.loads(line)) for line in lines.splitlines())
        frames = [frame for record in records for frame in frames_of_line(record, model)]
        with Harness(program, model, *options, Checker(model, replay.dut.checks)) as harness:
            [*harness.passing(frames, batch=len(frames))]
    except Mismatch as mismatch:
        return mismatch.failure.field == failure.field
    except (InputError, OSError):  # The verdict stands, and its replay is the whole run.
        pass
    return False
