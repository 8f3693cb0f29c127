"""Runs the soak test on the batch harness."""

import traceback
from collections.abc import Iterator
from pathlib import Path

from polar_model.errors import InputError
from polar_tb.checking.checker import Checker
from polar_tb.core.outcome import Failure, Mismatch, Outcome
from polar_tb.core.steps import Glitches
from polar_tb.dut.job import Job
from polar_tb.dut.registry import blame_user, described
from polar_tb.harness.cpp.harness import Harness
from polar_tb.seq_lib import soak
from polar_tb.seq_lib.stimulus import Stimulus


def run(job: Job, program: Path) -> Outcome:
    make, outcome, purpose = Stimulus(job.dut.model, job.seed, job.test), Outcome(), [""]
    tb = job.dut.spec.tb

    def batches() -> Iterator[tuple[soak.Batch, Glitches]]:
        for part in soak.soak(make, tb.scenarios(), tb.synchronous_reset, soak.LONG):
            purpose[0] = part.purpose
            yield part.batch, part.glitches

    def placed(failure: Failure) -> Failure:
        failure.frame = outcome.tally.frames if failure.frame is None else failure.frame
        failure.code = f"{failure.code or 'none'}, in {purpose[0]}"
        return failure

    options = job.power_up_seed, not job.chip, tb.reset_cycles
    checker = Checker(make.model, job.dut.checks, goes_on=True)
    with Harness(program, make.model, *options, checker) as harness:
        try:
            for entry in harness.stream(batches()):
                outcome.tally.add(entry.tally)
                if checker.wrong_cycle and not outcome.failures:
                    outcome.failures += map(placed, checker.failures)
            outcome.finished = True
        except Mismatch as mismatch:
            outcome.failures.append(placed(mismatch.failure))
        except (InputError, OSError, MemoryError):
            raise
        except Exception as error:  # As under cocotb, that of a model or a test is no verdict.
            *_, place = traceback.extract_tb(error.__traceback__)
            last = f"{place.filename}, line {place.lineno}: {described(error)}"
            raise InputError(f"{blame_user(error) or last}, in {purpose[0]}") from None
    return outcome
