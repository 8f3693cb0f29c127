"""Turns a job into the steps of its scenario."""

from collections.abc import Iterator
from itertools import islice

from polar_model.decoder import Decoder
from polar_tb.job import Job
from polar_tb.stimulus import Step, Stimulus
from polar_tb.transfer import Transfer, next_frame_id


def steps_of(job: Job, model: Decoder) -> Iterator[Step]:
    """Play the job's scenario, and give an id to each frame that has none."""
    make = Stimulus(model, job.seed, job.test, job.options)
    frame = make.below(1 << 16)
    for step in job.top.scenarios()[job.test](make):
        if isinstance(step, Transfer):
            frame = next_frame_id(frame)
            step = step.numbered(frame if step.frame_id is None else step.frame_id)
        yield step


def rehearse(job: Job) -> None:
    """Start the job's stimulus, which refuses bad input, and compile the model."""
    model = job.top.model(job.settings)
    transfers = (step for step in steps_of(job, model) if isinstance(step, Transfer))
    for transfer in list(islice(transfers, None if job.test == "vectors" else 1))[:1]:
        model.predict(transfer.config, transfer.llrs)
