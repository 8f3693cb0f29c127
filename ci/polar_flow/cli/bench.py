"""`polardv bench`."""

from typing import Any

import click

from polar_flow.cli import command, opt
from polar_flow.studies import bench as flow
from polar_flow.studies.bench.meter import Benchmark


@command(
    opt.listed(
        "--part", click.Choice([*flow.PARTS]), f"run only these benchmarks: {', '.join(flow.PARTS)}"
    ),
    opt.option(
        "--against",
        help="compare simulated cycles per second with this decoder at its default parameters",
    ),
    *(opt.frames, opt.seed, opt.as_json),
    tops="one",
)
def bench(part: list[str], as_json: bool, **more: Any) -> None:
    flow.run(Benchmark(**more), part, as_json)
