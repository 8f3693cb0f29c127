"""The base of all tests."""

import fnmatch
import gc
import inspect
import logging
import os
import sys
import warnings
from collections.abc import Sequence
from functools import partial
from typing import Any

import cocotb
from pyuvm import FactoryData, uvm_component, uvm_test
from pyuvm.uvm_reporting import UVM_LOW, parse_uvm_verbosity

from polar_model.errors import InputError
from polar_tb.core.outcome import Failure, Mismatch
from polar_tb.dut.job import ICARUS, JOB_VARIABLE, Job
from polar_tb.dut.parent import ParentDesign
from polar_tb.uvm.base_vseq import BaseVseq, ScenarioVseq
from polar_tb.uvm.env import BaseEnv, DecoderEnv
from polar_tb.uvm.env_config import EnvConfig
from polar_tb.uvm.simulator import every


class BaseTest(uvm_test):
    """Set `vseq`. In `build_phase`, set overrides before calling this one, and `cfg` after."""

    vseq: type[BaseVseq] = ScenarioVseq
    env_type: type[BaseEnv] = DecoderEnv
    parent_design: ParentDesign | None = None  # Simulate that, and watch the decoder inside it.
    covers: Sequence[str] = ()  # The bins and cover properties of this test's entry in the plan.
    probes: Sequence[str] = ()  # The internal signals that it reads, by their paths.

    def build_phase(self) -> None:
        job = Job.from_json(os.environ[JOB_VARIABLE])
        self.set_report_verbosity(parse_uvm_verbosity(job.verbosity))
        self.cfg: EnvConfig = EnvConfig.create("cfg")
        self.cfg.initialize(job)
        if self.parent_design:
            self.cfg.set_passive()
        logging.getLogger("uvm").addHandler(_ErrorsFail(self.cfg))
        warnings.showwarning = partial(_unawaited_is_an_error, self.cfg, warnings.showwarning)
        self.cdb_set("cfg", self.cfg, "*")
        self.env = self.env_type.create("env", self)

    def end_of_elaboration_phase(self) -> None:
        """pyuvm ignores an override whose path is wrong, and the test would pass without it."""
        names = [component.get_full_name() for component in self.hierarchy]
        for original, override in FactoryData().overrides.items():
            for path in override.inst_overrides if issubclass(original, uvm_component) else ():
                if not fnmatch.filter(names, path):
                    raise InputError(
                        f"the override of {original.__name__} at {path!r} matches no component; "
                        "a path starts at the test, as in '*.llr_agent.driver'"
                    )

    async def run_phase(self) -> None:
        # An objection inspects the stack, which would resolve each module's path to fill this.
        modules = {getattr(one, "__file__", ""): name for name, one in [*sys.modules.items()]}
        inspect.modulesbyfile.update(modules)
        self.raise_objection()
        if self.cfg.job.simulator == ICARUS:  # It may need minutes for a thousand cycles.
            cocotb.start_soon(every(10, self.cfg.job.heartbeat))
        sequence = self.vseq.create("vseq")
        self.uvm_report.info("TEST", f"{self.cfg.job.name}: {type(sequence).__name__}", UVM_LOW)
        try:
            await sequence.start(self.env.virtual_sequencer)
        except Mismatch as mismatch:
            self.cfg.fail(mismatch.failure)
        await self.env.finish()
        self.drop_objection()

    def final_phase(self) -> None:
        """It is reached only if no check has ended the test."""
        self.uvm_report.info("TEST", f"compared {self.cfg.outcome.tally}", UVM_LOW)
        self.cfg.outcome.finished = True
        self.cfg.outcome.save(self.cfg.job.outcome_file)
        gc.freeze()  # The process ends sooner.


class _ErrorsFail(logging.Handler):
    """As in any UVM testbench, a message of severity error fails the test."""

    def __init__(self, cfg: EnvConfig) -> None:
        super().__init__(logging.ERROR)
        self.cfg = cfg

    def emit(self, record: logging.LogRecord) -> None:
        self.cfg.fail(Failure("uvm_error", "none", record.getMessage()))


def _unawaited_is_an_error(cfg: EnvConfig, show: Any, message: Any, *more: Any) -> None:
    """A `send` with no `await` sends nothing, and Python only warns of it."""
    if "was never awaited" in str(message):
        cfg.outcome.error = f"{more[1]}, line {more[2]}: {message}"
    show(message, *more)
