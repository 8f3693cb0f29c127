"""`polardv mutate`."""

from itertools import chain
from pathlib import Path
from typing import Any

from polar_flow.cli import arguments, command, opt
from polar_flow.flows import mutate as flow
from polar_flow.flows.mutate.analysis import SAMPLE, MutationConfig
from polar_flow.run import Cluster
from polar_tb.dut import Dut


@command(
    opt.option("--faults", type=opt.COUNT, help="run a random sample of this many, not all"),
    opt.option(
        "--seed", type=opt.WHOLE, help=f"draw a sample with this seed (of {SAMPLE}, by default)"
    ),
    opt.listed("--only", str.split, "only these mutants, by their ids or names"),
    opt.listed("--test", str.split, "only these tests"),
    opt.option("--seeds", type=opt.COUNT, help="seeds for each survivor; 4, or 1 with no model"),
    *(*opt.check, opt.rtl, opt.signoff_out, arguments.cluster),
    tops="any",
)
def mutate(duts: list[Dut], out: Path, cluster: Cluster, **more: Any) -> bool:
    only, tests = ([*chain(*more.pop(name))] for name in ("only", "test"))
    faults, seed = more.pop("faults"), more.pop("seed")
    sample = {"mutants": faults} if seed is None else {"mutants": faults or SAMPLE, "seed": seed}
    config = MutationConfig(**sample, only=only, tests=tests, **more)
    return flow.run(duts, config, out, cluster)
