"""Turns a job into the steps of its scenario."""

from collections.abc import Iterator
from itertools import islice

from polar_model.decoding.decoder import Decoder
from polar_model.errors import InputError, NotApplicable
from polar_tb.core.frame import next_frame_id
from polar_tb.core.no_model import has_model
from polar_tb.core.options import StimulusOptions
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job
from polar_tb.seq_lib import Frame, Step, Stimulus


def steps_of(job: Job, model: Decoder, name: str = "") -> Iterator[Step]:
    """Play that scenario, or else the job's, and give an id to each frame that has none."""
    if (name := name or job.test) not in (scenarios := job.dut.spec.tb.scenarios()):
        raise InputError(f"unknown scenario {name!r}; choose from {', '.join(scenarios)}")
    make = Stimulus(model, job.seed, name, job.options)
    frame_id = make.below(1 << 16)
    for step in scenarios[name](make):
        if isinstance(step, Frame):
            frame_id = next_frame_id(frame_id)
            step = step.numbered(frame_id if step.frame_id is None else step.frame_id)
        elif not isinstance(step, Step):
            kind, known = type(step).__name__, "a Frame, StallConfig, Drain or Reset"
            raise InputError(f"the test {name} yields a {kind}, not {known}; use `yield from`")
        yield step


def rehearse(job: Job) -> None:
    """Start the job's stimulus, which refuses bad input, and compile the model."""
    if not job.is_scenario:
        return
    model = job.dut.model
    frames = (step for step in steps_of(job, model) if isinstance(step, Frame))
    for frame in list(islice(frames, None if job.test == "vectors" else 1))[: has_model(model)]:
        model.predict(frame.config, frame.llrs)


def not_applicable(dut: Dut, options: StimulusOptions | None = None) -> dict[str, str]:
    """Return the tests that need something which the decoder lacks, each with the reason."""
    spec, found = dut.spec, {}
    for name, scenario in spec.tb.scenarios().items() if spec.tb.narrowed else ():
        try:
            steps = scenario(Stimulus(dut.model, 1, name, options))
            next((step for step in steps if isinstance(step, Frame)), None)
        except NotApplicable as reason:
            found[name] = str(reason)
    blocks = (name for name in spec.tb.left_out if name != "trace")
    return found | dict.fromkeys(blocks, "a block test runs only with CHECK=nodes")
