"""`polardv bench`."""

from contextlib import nullcontext
from typing import Any

import click

from polar_flow.cli import command, opt
from polar_flow.studies import bench as flow
from polar_flow.studies.bench import trees
from polar_flow.studies.bench.meter import Benchmark


@command(
    opt.listed(
        "--part", click.Choice([*flow.PARTS]), f"run only these benchmarks: {', '.join(flow.PARTS)}"
    ),
    opt.option(
        "--against",
        help="compare simulated cycles per second with this decoder at its default parameters",
    ),
    opt.command_line_only(
        "--baseline", help="also run this git revision, and compare the model, fer and an edit"
    ),
    *(opt.frames, opt.seed, opt.as_json),
    tops="one",
)
def bench(part: list[str], as_json: bool, baseline: str | None = None, **more: Any) -> None:
    with trees.revision(baseline) if baseline else nullcontext() as tree:
        flow.run(Benchmark(baseline=tree, **more), part, as_json)
