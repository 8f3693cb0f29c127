"""The one config object, which the test fills in and every component can read."""

from typing import Any, NoReturn

from pyuvm import uvm_object

from polar_model.errors import InputError
from polar_tb.checking.frame_tracker import TIMEOUT_CYCLES
from polar_tb.core.outcome import Failure, Mismatch, Outcome
from polar_tb.core.streams import STREAM_SIGNALS
from polar_tb.dut.job import Job
from polar_tb.dut.parent import ParentDesign
from polar_tb.seq_lib.stimulus import Stimulus
from polar_tb.uvm.agents.axis.config import AxisConfig
from polar_tb.uvm.agents.reset.config import ResetConfig
from polar_tb.uvm.agents.trace.config import TraceConfig
from polar_tb.uvm.simulator import find


class EnvConfig(uvm_object):
    timeout_cycles = TIMEOUT_CYCLES  # With no packet, while a frame is under way,
    idle_timeout_cycles = 1_000_000  # and while none is.
    # Tell the scoreboard what was sent. It then also holds the monitors' packets against that,
    # checks the payloads of noiseless frames, and lets covergroups see the 5G code.
    announce_frames = True

    def initialize(self, job: Job) -> None:
        self.job, self.model, self.outcome = job, job.dut.model, Outcome()
        self.checks = job.dut.checks
        self.stimulus = Stimulus(self.model, job.seed, job.test, job.options)
        self.reset_cycles = job.dut.spec.tb.reset_cycles
        # Without a trace port that the model expects, most of them would have nothing to sample.
        self.covergroups = [] if job.chip else [*job.dut.spec.tb.covergroups()]
        self.cfg_agent, self.llr_agent, self.res_agent = map(
            AxisConfig.create, ("cfg", "llr", "res")
        )
        self.reset_agent, self.trace_agent = (
            ResetConfig.create("reset"),
            TraceConfig.create("trace"),
        )
        self.res_agent.is_source, self.has_trace = False, job.build_config.traced
        self.probes = {path: find(path) for path in job.probes}

    def probe(self, path: str) -> Any:
        """Return cocotb's handle of an internal signal that the test has asked for."""
        if path not in self.probes:
            raise InputError(f"{path} is not among the `probes` of {self.job.test}")
        return self.probes[path]

    def set_passive(self) -> None:
        """Drive nothing but the clock."""
        for agent in self.cfg_agent, self.llr_agent, self.res_agent, self.reset_agent:
            agent.is_active = False

    def connect_signals(self) -> None:
        """Give each agent's config its signals, which may lie inside a parent design."""
        parent = self.job.parent_design or ParentDesign("", (), "")
        names, self.clock = parent.ports, find(parent.clock)

        def port(name: str) -> Any:
            return find(f"{parent.instance}.{name}")

        streams = {"cfg": self.cfg_agent, "llr": self.llr_agent, "res": self.res_agent}
        for agent in *streams.values(), self.reset_agent, self.trace_agent:
            agent.clock, agent.reset = self.clock, port(names.reset)
            agent.reset_level, agent.reset_cycles = names.reset_level, self.reset_cycles
        for one in STREAM_SIGNALS:
            setattr(streams[one.stream], one.signal, port(names.name_of(one)))
        if self.has_trace:
            self.trace_agent.valid = port(names.trace_valid)
            self.trace_agent.records = port(names.trace)

    def fail(self, failure: Failure) -> NoReturn:
        """Keep the failure, and end the test."""
        self.outcome.failures.append(failure)
        self.outcome.save(self.job.outcome_file)
        raise Mismatch(failure) from None
