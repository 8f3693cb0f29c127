"""`polardv mutate`."""

from itertools import chain
from pathlib import Path
from typing import Any

from polar_flow.cli import arguments, command, opt
from polar_flow.flows import mutate as flow
from polar_flow.flows.mutate.analysis import MutationConfig
from polar_flow.run import Cluster
from polar_tb.dut import Dut


@command(
    opt.option("--faults", type=opt.COUNT, default=400, help="how many mutants to draw"),
    opt.listed("--only", str.split, "only these mutants, by their ids or names"),
    opt.listed("--test", str.split, "only these tests"),
    opt.option("--seeds", type=opt.COUNT, help="how many; by default 4, or 1 with no model"),
    *(*opt.check, opt.seed, opt.rtl, opt.signoff_out, arguments.cluster),
    tops="any",
)
def mutate(duts: list[Dut], faults: int, out: Path, cluster: Cluster, **more: Any) -> bool:
    only, tests = ([*chain(*more.pop(name))] for name in ("only", "test"))
    config = MutationConfig(mutants=faults, only=only, tests=tests, **more)
    return flow.run(duts, config, out, cluster)
