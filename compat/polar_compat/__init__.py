"""Keeps the import paths and names of release 8cb0b28 working. No other code may use them.

Importing this module installs an import hook. An old module becomes an object that looks each name
up in its new place on first use, so nothing is loaded for a program that has no need of it.
"""

import codecs
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, make_dataclass
from functools import cache, partial, wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

# Each old module, and the module that has its names now.
MOVED = {
    "polar_model.cache": "polar_model.util.cache",
    "polar_model.jit": "polar_model.util.jit",
    "polar_model.names": "polar_model.util.names",
    "polar_model.text": "polar_model.formats.text",
    "polar_model.frames": "polar_model.formats.frames",
    "polar_model.frozen_file": "polar_model.formats.frozen_set",
    "polar_model.received": "polar_model.formats.received",
    "polar_model.received.arrays": "polar_model.formats.received.arrays",
    "polar_model.received.table": "polar_model.formats.received.table",
    "polar_model.ports": "polar_model.protocol.packets",
    "polar_model.leaves_packet": "polar_model.protocol.leaves_packet",
    "polar_model.plain": "polar_model.nr.plain",
    "polar_model.nr.tables": "polar_model.tables",
    "polar_model.decoder": "polar_model.decoding.decoder",
    "polar_model.frame_decoder": "polar_model.decoding.frame_decoder",
    "polar_model.serial": "polar_model.decoding.serial_timeline",
    "polar_model.kernels": "polar_model.decoding.kernels",
    "polar_model.error_rate": "polar_model.decoding.error_rate",
    "polar_model.oracle": "polar_model.reference.list_decoder",
    "polar_model.tal_vardy": "polar_model.unrolled.generator.tal_vardy",
    "polar_model.unrolled.verilog": "polar_model.unrolled.generator.verilog",
    "polar_model.srlist.exactness": "polar_model.sr_core.self_check",
    "polar_model.srlist.nodes": "polar_model.sr_core.nodes",
    "polar_model.srlist.npu": "polar_model.sr_core.npu",
    "polar_model.srlist.program": "polar_model.sr_core.program",
    "polar_model.srlist.timing": "polar_model.sr_core.timing",
    "polar_model.srlist.trace": "polar_model.sr_core.trace",
    "polar_model.srlist.tree": "polar_model.sr_core.tree",
    "polar_model.interleaved.exactness": "polar_model.interleaved.self_check",
    "polar_model.tascl.exactness": "polar_model.tascl.self_check",
    "polar_model.fastssc.exactness": "polar_model.fastssc.self_check",
    "polar_model.unrolled.exactness": "polar_model.unrolled.self_check",
    "polar_tb.paths": "polar_tb.core.paths",
    "polar_tb.outcome": "polar_tb.core.outcome",
    "polar_tb.transfer": "polar_tb.core.frame",
    "polar_tb.streams": "polar_tb.core.streams",
    "polar_tb.verilator": "polar_tb.core.verilator",
    "polar_tb.stimulus": "polar_tb.seq_lib.stimulus",
    "polar_tb.compare": "polar_tb.checking.comparer",
    "polar_tb.ledger": "polar_tb.checking.frame_tracker",
    "polar_tb.coverage": "polar_tb.coverage.common",
    "polar_tb.masks": "polar_tb.seq_lib.random_codes",
    "polar_tb.first_frames": "polar_tb.seq_lib.power_up",
    "polar_tb.scenarios": "polar_tb.seq_lib.common",
    "polar_tb.outside_scenarios": "polar_tb.seq_lib.external",
    "polar_tb.tops": "polar_tb.dut.spec",
    "polar_tb.catalogue": "polar_tb.dut.registry",
    "polar_tb.outside": "polar_tb.dut.external",
    "polar_tb.job": "polar_tb.dut.job",
    "polar_tb.playing": "polar_tb.dut.test_steps",
    "polar_tb.native": "polar_tb.harness.cpp",
    "polar_tb.native.harness": "polar_tb.harness.cpp.harness",
    "polar_tb.native.process": "polar_tb.harness.cpp.process",
    "polar_tb.native.classes": "polar_tb.harness.cpp.class_check",
    "polar_tb.pins": "polar_tb.harness.pin_level",
    "polar_tb.pins.host": "polar_tb.harness.pin_level.host",
    "polar_tb.pins.aiger": "polar_tb.harness.pin_level.aiger",
    "polar_tb.pins.icarus": "polar_tb.harness.pin_level.icarus",
    "polar_tb.srlist.generated": "polar_tb.sr_core.generated",
    "polar_tb.srlist.shapes": "polar_tb.sr_core.shapes",
    "polar_tb.srlist.parameters": "polar_tb.sr_core.parameters",
    "polar_tb.srlist.signals": "polar_tb.sr_core.signals",
    "polar_tb.srlist.generator_block": "polar_tb.decoders.interleaved.generator_block",
    "polar_tb.srlist.scu_block": "polar_tb.decoders.srlist.scu_block",
    "polar_tb.srlist.npu_block": "polar_tb.decoders.srlist.npu_block",
    "polar_tb.tascl.frames": "polar_tb.decoders.tascl.frames",
    "polar_tb.tascl.sweep": "polar_tb.decoders.tascl.sweep",
    "polar_tb.unrolled.request": "polar_tb.decoders.unrolled.request",
    "polar_tb.unrolled.generate": "polar_flow.studies.unrolled.generate",
    "polar_tb.srlist.coverage": "polar_tb.sr_core.covergroups",
    "polar_tb.srlist": "polar_tb.decoders.srlist",
    "polar_tb.srlist.declaration": "polar_tb.decoders.srlist.spec",
    "polar_tb.srlist.scenarios": "polar_tb.decoders.srlist.sequences",
    "polar_tb.interleaved": "polar_tb.decoders.interleaved",
    "polar_tb.interleaved.declaration": "polar_tb.decoders.interleaved.spec",
    "polar_tb.interleaved.scenarios": "polar_tb.decoders.interleaved.sequences",
    "polar_tb.interleaved.coverage": "polar_tb.decoders.interleaved.covergroups",
    "polar_tb.tascl": "polar_tb.decoders.tascl",
    "polar_tb.tascl.declaration": "polar_tb.decoders.tascl.spec",
    "polar_tb.tascl.scenarios": "polar_tb.decoders.tascl.sequences",
    "polar_tb.tascl.coverage": "polar_tb.decoders.tascl.covergroups",
    "polar_tb.fastssc": "polar_tb.decoders.fastssc",
    "polar_tb.fastssc.declaration": "polar_tb.decoders.fastssc.spec",
    "polar_tb.fastssc.scenarios": "polar_tb.decoders.fastssc.sequences",
    "polar_tb.fastssc.coverage": "polar_tb.decoders.fastssc.covergroups",
    "polar_tb.unrolled": "polar_tb.decoders.unrolled",
    "polar_tb.unrolled.declaration": "polar_tb.decoders.unrolled.spec",
    "polar_tb.unrolled.scenarios": "polar_tb.decoders.unrolled.sequences",
    "polar_tb.unrolled.coverage": "polar_tb.decoders.unrolled.covergroups",
    "polar_tb.claims": "polar_flow.studies.paper",
    "polar_tb.fastssc.listing": "polar_flow.studies.fastssc.program",
    "polar_tb.fastssc.savings": "polar_flow.studies.fastssc.merging",
    "polar_tb.interleaved.choose_graphs": "polar_flow.studies.interleaved.graphs",
    "polar_tb.interleaved.steps": "polar_flow.studies.interleaved.interleaving",
    "polar_tb.interleaved.drawing": "polar_flow.studies.interleaved.drawing",
    "polar_tb.tascl.baselines": "polar_flow.studies.tascl.adaptive",
    "polar_tb.tascl.counts": "polar_flow.studies.tascl.counts",
    "polar_tb.tascl.design": "polar_flow.studies.tascl.design",
    "polar_tb.tascl.overflow": "polar_flow.studies.tascl.overflow",
    "polar_tb.tascl.periods": "polar_flow.studies.tascl.periods",
    "polar_tb.unrolled.characterise": "polar_flow.studies.unrolled.characterise",
    "polar_tb.srlist.claims": "polar_flow.studies.srlist.claims",
    "polar_tb.interleaved.claims": "polar_flow.studies.interleaved.claims",
    "polar_tb.tascl.claims": "polar_flow.studies.tascl.claims",
    "polar_tb.fastssc.claims": "polar_flow.studies.fastssc.claims",
    "polar_tb.unrolled.claims": "polar_flow.studies.unrolled.claims",
    "polar_flow.console": "polar_flow.util.console",
    "polar_flow.lists": "polar_flow.util.yaml_schema",
    "polar_flow.out_folder": "polar_flow.util.out_folder",
    "polar_flow.guardian": "polar_flow.util.process_reaper",
    "polar_flow.cached": "polar_flow.tools.build_cache",
    "polar_flow.coverage_export": "polar_flow.coverage.exports",
    "polar_flow.stored": "polar_flow.run.result_cache",
    "polar_flow.launch": "polar_flow.run.launcher",
    "polar_flow.runner": "polar_flow.run.scheduler",
    "polar_flow.suite": "polar_flow.run.suite",
    "polar_flow.workers": "polar_flow.run.dask_pool",
    "polar_flow.farm": "polar_flow.run.dask_pool.batch_cluster",
    "polar_flow.identity": "polar_flow.run.dask_pool.worker_check",
    "polar_flow.unknowns": "polar_flow.flows.xcheck",
    "polar_flow.netlist": "polar_flow.flows.gate_sim",
    "polar_flow.asked_frames": "polar_flow.flows.frame_source",
    "polar_flow.sweep_store": "polar_flow.flows.sweep.store",
    "polar_flow.proofs": "polar_flow.flows.formal.proofs",
    "polar_flow.asked": "polar_flow.cli.arguments",
    "polar_flow.declared": "polar_flow.cli.study",
    "polar_flow.lab": "polar_flow.studies.context",
    "polar_flow.signoff.plane": "polar_flow.signoff.ag_heatmap",
    "polar_flow.signoff.proving": "polar_flow.signoff.check_results",
    "polar_flow.mutate.arguments": "polar_flow.flows.mutate.waivers",
    "polar_flow.mutate.fault": "polar_flow.flows.mutate.mutant",
    "polar_flow.mutate.rig": "polar_flow.flows.mutate.runner",
    "polar_flow.mutate.study": "polar_flow.flows.mutate.analysis",
    "polar_flow.toolchain": "polar_flow.tools.toolchain",
    "polar_flow.build": "polar_flow.tools.build",
    "polar_flow.yosys": "polar_flow.tools.yosys",
    "polar_flow.icarus": "polar_flow.tools.icarus",
    "polar_flow.gates": "polar_flow.tools.gates",
    "polar_flow.sby": "polar_flow.tools.sby",
    "polar_flow.closure": "polar_flow.coverage.closure",
    "polar_flow.code_coverage": "polar_flow.coverage.code_coverage",
    "polar_flow.testplan": "polar_flow.coverage.testplan",
    "polar_flow.fingerprint": "polar_flow.run.fingerprint",
    "polar_flow.replay": "polar_flow.run.replay",
    "polar_flow.results": "polar_flow.run.results",
    "polar_flow.waves": "polar_flow.run.waves",
    "polar_flow.sim": "polar_flow.flows.sim",
    "polar_flow.regress": "polar_flow.flows.regress",
    "polar_flow.changes": "polar_flow.flows.changes",
    "polar_flow.sweep": "polar_flow.flows.sweep",
    "polar_flow.formal": "polar_flow.flows.formal",
    "polar_flow.synth": "polar_flow.flows.synth",
    "polar_flow.storage": "polar_flow.flows.synth",
    "polar_flow.lint": "polar_flow.flows.lint",
    "polar_flow.decode": "polar_flow.flows.decode",
    "polar_flow.configs": "polar_flow.flows.configs",
    "polar_flow.mutate": "polar_flow.flows.mutate",
    "polar_flow.mutate.campaign": "polar_flow.flows.mutate.campaign",
    "polar_flow.mutate.operators": "polar_flow.flows.mutate.operators",
    "polar_flow.mutate.score": "polar_flow.flows.mutate.score",
    "polar_flow.fer": "polar_flow.flows.fer",
    "polar_flow.fer.levels": "polar_flow.flows.fer.levels",
    "polar_flow.fer.output": "polar_flow.flows.fer.output",
    "polar_flow.fer.trial": "polar_flow.flows.fer.trial",
    "polar_flow.trace": "polar_flow.flows.trace",
    "polar_flow.trace.picture": "polar_flow.flows.trace.picture",
    "polar_flow.trace.sides": "polar_flow.flows.trace.sides",
    "polar_flow.trace.table": "polar_flow.flows.trace.table",
    "polar_flow.export": "polar_flow.flows.export",
    "polar_flow.options": "polar_flow.cli.opt",
    "polar_flow.encode": "polar_flow.cli.encode",
    "polar_flow.frames": "polar_flow.cli.frames",
    "polar_flow.per_top": "polar_flow.flows.per_top",
    "polar_flow.claims": "polar_flow.studies.claims",
    "polar_flow.cost": "polar_flow.studies.cost",
    "polar_flow.bench": "polar_flow.studies.bench",
    "polar_flow.bench.commands": "polar_flow.studies.bench.commands",
    "polar_flow.bench.meter": "polar_flow.studies.bench.meter",
    "polar_flow.bench.model": "polar_flow.studies.bench.model",
    "polar_flow.bench.ways": "polar_flow.studies.bench.ways",
    "polar_tb.lab": "polar_flow.studies.context",
    "polar_tb.blocks.bench": "polar_tb.blocks.base",
    "polar_tb.uvm.fault_test": "polar_tb.uvm.mutant_test",
    "polar_tb.uvm.sampler": "polar_tb.uvm.coverage_collector",
}

# The fields of the flat `Top` that have other names in a `DutSpec`.
_FIELDS = {
    "design": "build_config",
    "coverage": "covergroups",
    "planted": "injected_bug",
    "rivals": "area_comparisons",
    "own": "external",
}


def _renamed(values: dict[str, Any]) -> dict[str, Any]:
    """No top outside polar-dv could ever have `uses` or `commands` of its own."""
    kept = {name: value for name, value in values.items() if name not in ("uses", "commands")}
    return {_FIELDS.get(name, name): value for name, value in kept.items()}


@cache
def _top() -> Any:
    from polar_tb.dut.spec import DutSpec, RtlSpec, TbSpec

    @dataclass(frozen=True)
    class Top:
        """A `DutSpec` with all of its fields side by side."""

        name: str
        folders: Any
        parameters: Any
        design: Any
        model: Any
        scenarios: Any
        coverage: Any
        blocks: Any = field(default_factory=dict)
        parameter_sets: Any = ()
        self_checks: Any = None
        planted: Any = None
        signals: Any = lambda _: {}
        code_parameters: Any = ()
        node_statistics: Any = None
        paper: Any = None
        rivals: Any = ()
        uses: Any = ()
        sweep: Any = None
        commands: Any = field(default_factory=dict)
        in_flight: int = 64
        own: Any = None

        @property
        def spec(self) -> DutSpec:
            rtl, tb = RtlSpec((), (), self.design), TbSpec(self.scenarios, self.coverage)
            return DutSpec(self.name, rtl, self.model, tb).changed(**_renamed(vars(self)))

    def delegate(member: Any) -> Any:
        if isinstance(member, property):
            return property(delegate(member.fget))
        return wraps(member)(lambda self, *more, **named: member(self.spec, *more, **named))

    for name in "home", "module", "one_code", "settings", "files", "sources", "copy_rtl":
        setattr(Top, name, delegate(getattr(DutSpec, name)))
    return Top


def _flat(spec: Any) -> Any:
    values = vars(spec) | vars(spec.rtl) | vars(spec.tb) | vars(spec.signoff)
    values["covergroups"] = lambda: _as_groups(spec.tb.covergroups())
    if not spec.rtl.external:
        values["paper"] = lambda: resolve_name("polar_flow.studies.claims:paper_of")(spec)
    names = {one.name: _FIELDS.get(one.name, one.name) for one in fields(_top())}
    return _top()(**{old: values[new] for old, new in names.items() if new in values})


def _declare() -> Any:
    """What has been added since goes through `more`."""
    from inspect import signature

    from polar_tb.dut.external import declare

    old: Any = wraps(declare)(lambda name, **more: _flat(declare(name, **_renamed(more))))
    *named, more = (whole := signature(declare)).parameters.values()
    kept = named[: [one.name for one in named].index("depends") + 1]
    old.__signature__ = whole.replace(parameters=[*kept, more])
    return old


def _load_top() -> Any:
    from polar_tb.dut.registry import load_spec

    return lambda name: _flat(load_spec(name))


def _outside_tops() -> Any:
    from polar_tb.dut.registry import external_specs

    return lambda: {name: _flat(spec) for name, spec in external_specs().items()}


@cache
def _block() -> Any:
    same = {"build_config": property(lambda self: self.design)}
    return make_dataclass("Block", ["design", "tests"], frozen=True, namespace=same)


@cache
def _command() -> Any:
    return make_dataclass("Command", ["purpose", "options", "module"], frozen=True)


@cache
def _frame_check() -> Any:
    from polar_tb.checking import comparer

    class FrameCheck(comparer.FrameCheck):
        def __init__(self, model: Any, transfer: Any, index: int, prediction: Any) -> None:
            super().__init__(model, transfer, index, prediction)
            self.transfer = transfer

    return FrameCheck


@cache
def _group() -> Any:
    def sampler(self: Any, model: Any) -> Any:
        return partial(self.sample, model) if self.sample else lambda frame: ()

    names = ["name", "legal", "sample"]
    return make_dataclass("Group", names, frozen=True, namespace={"sampler": sampler})


def _as_groups(covergroups: Any) -> Any:
    def adapted(group: Any) -> Any:
        samplers: dict[str, Any] = {}  # By model.

        def sample(model: Any, seen: Any) -> Any:
            if (key := repr(model)) not in samplers:
                samplers[key] = group.sampler(model)
            return [*samplers[key](seen)]

        return _group()(group.name, group.legal, sample)

    return tuple(one if isinstance(one, _group()) else adapted(one) for one in covergroups)


def _groups(name: str) -> Any:
    return cache(lambda: _as_groups(resolve_name(f"polar_tb.{name}")))


def _block_test() -> Any:
    import cocotb
    from pyuvm import uvm_root

    from polar_tb.blocks.base import BlockTest, BlockVseq

    def block_test(body: Any) -> Any:
        vseq = type("Bench", (BlockVseq,), {"body": body, "reset": BlockVseq.power_up})

        async def test(dut: Any) -> None:
            await uvm_root().run_test(type(body.__name__, (BlockTest,), {"vseq": vseq}))

        return cocotb.test(name=body.__name__)(test)

    return block_test


def _from_frame() -> Any:
    from polar_tb.core.frame import frames_of_line

    return lambda frame, model, scale=None: frames_of_line(frame, model, scale)


def _reader(name: str) -> Any:
    """These took G where they now take all that the user has said."""

    def adapter() -> Any:
        from polar_model.formats.received import Given

        read = resolve_name(f"polar_model.formats.received.{name}")
        adapters = {
            "values": lambda values, name, g: read(values, name, Given(g=g)),
            "file": lambda file, name, g: read(file, name, Given(g=g)),
            "lines": lambda lines, name, g: read(lines, name, Given(g=g)),
        }
        return adapters[read.__code__.co_varnames[0]]

    return adapter


# By old module, what was renamed or went elsewhere: a name in the module that MOVED gives, a
# `module:name`, or the function that makes an adapter.
NAMES: dict[str, dict[str, Any]] = {
    "polar_model.frames": {"Frame": "FrameRecord"},
    "polar_model.received.arrays": {
        name: _reader(f"arrays:{name}") for name in ("frames_of", "from_npy", "from_mat")
    },
    "polar_model.received.table": {"read": _reader("table:read")},
    "polar_model.srlist.model": {
        "default_forks": "polar_model.sr_core.model:default_forks",
        "code_rows": "polar_model.sr_core.model:code_rows",
    },
    "polar_model.text": {"UTF16": lambda: (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)},
    "polar_tb.catalogue": {
        "OUTSIDE_VARIABLE": "EXTERNAL_VARIABLE",
        "load_top": _load_top,
        "outside_tops": _outside_tops,
    },
    "polar_tb.compare": {"FrameCheck": _frame_check},
    "polar_tb.coverage": {
        "COMMON": _groups("coverage.common:COMMON"),
        "Group": _group,
        "Seen": "ObservedFrame",
    },
    "polar_tb.blocks.bench": {"Bench": "BlockVseq", "block_test": _block_test},
    **{
        f"polar_tb.{top}.coverage": {"GROUPS": _groups(f"decoders.{top}.covergroups:GROUPS")}
        for top in ("fastssc", "interleaved", "tascl", "unrolled")
    },
    "polar_tb.lab": {"Lab": "StudyContext"},
    "polar_tb.ledger": {
        "Entry": "TrackedFrame",
        "Ledger": "FrameTracker",
        "PATIENCE": "TIMEOUT_CYCLES",
    },
    "polar_tb.outcome": {"Tally": "CheckCounts"},
    "polar_tb.outside": {"declare": _declare},
    "polar_tb.srlist.coverage": {
        "ARITHMETIC": _groups("sr_core.covergroups:ARITHMETIC"),
        "GROUPS": _groups("decoders.srlist.covergroups:GROUPS"),
    },
    "polar_tb.stimulus": {
        "Drain": "polar_tb.core.steps:Drain",
        "Reset": "polar_tb.core.steps:Reset",
        "Traffic": "polar_tb.core.steps:StallConfig",
    },
    "polar_tb.tops": {
        "Block": _block,
        "Command": _command,
        "Design": "BuildConfig",
        "Options": "polar_tb.core.options:StimulusOptions",
        "OwnSources": "ExternalSources",
        "Planted": "InjectedBug",
        "Rivals": "AreaComparison",
        "Top": _top,
        "later": "lazy",
    },
    "polar_tb.transfer": {"Transfer": "Frame", "from_frame": _from_frame},
    "polar_tb.uvm.sampler": {"CoverageSampler": "CoverageCollector"},
    "polar_tb.verilator": {"patience": "timeout_seconds"},
    "polar_flow.identity": {"Identity": "WorkerCheck"},
    "polar_flow.lab": {"Laboratory": "StudyContext"},
    "polar_flow.mutate.arguments": {
        "Argument": "EquivalenceWaiver",
        "Provocation": "AssertionMutant",
        "read_arguments": "read_waivers",
        "read_provocations": "read_assertion_mutants",
    },
    "polar_flow.mutate.fault": {"Fault": "Mutant"},
    "polar_flow.mutate.operators": {"all_faults": "all_mutants"},
    "polar_flow.mutate.rig": {"FaultyBuild": "MutantBuild", "Rig": "MutantRunner"},
    "polar_flow.mutate.study": {"Choice": "MutationConfig", "Study": "MutationAnalysis"},
    "polar_flow.signoff.plane": {"Plane": "Heatmap"},
    "polar_flow.workers": {"Pool": "DaskPool", "Where": "Cluster"},
}


def _look_up(old: str, name: str) -> Any:
    if found := NAMES.get(old, {}).get(name):
        if callable(found):
            return found()
        return resolve_name(found if ":" in found else f"{MOVED[old]}:{found}")
    if old in MOVED and name == "__all__":
        return _public_names(old)
    if f"{old}.{name}" in MOVED:
        return import_module(f"{old}.{name}")
    if old not in MOVED or name.startswith("__"):
        raise AttributeError(f"module {old!r} has no attribute {name!r}")
    return getattr(import_module(MOVED[old]), name)


def _public_names(old: str) -> list[str]:
    names = [*vars(import_module(MOVED[old])), *NAMES.get(old, {})]
    return [name for name in names if not name.startswith("_")]


class _Loader(SourceFileLoader):
    """An old path that is still in use, as `polar_tb.coverage` is, also runs its own source."""

    def exec_module(self, module: ModuleType) -> None:
        if self.path:
            super().exec_module(module)
        else:
            vars(module)["__dir__"] = partial(_public_names, self.name)
        vars(module)["__getattr__"] = partial(_look_up, self.name)


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name not in MOVED and name not in NAMES:
            return None
        # A folder that an older checkout left behind has no origin.
        if (spec := PathFinder.find_spec(name, path)) and spec.origin:
            spec.loader = _Loader(name, spec.origin)
            return spec
        return ModuleSpec(name, _Loader(name, ""), is_package=True)


sys.meta_path.insert(0, _Finder())
