"""`polardv signoff`."""

from typing import Any

from polar_flow import signoff as flow
from polar_flow.cli import arguments, command, opt
from polar_flow.run import Cluster
from polar_tb.dut import Dut


@command(
    opt.option(
        "--reference",
        type=opt.PATH,
        help="extra known-answer vectors from other TS 38.212 encoders",
    ),
    opt.command_line_only(
        "--thresholds",
        type=opt.PATH,
        help="YAML file that overrides the checklist's pass thresholds",
    ),
    opt.switch("--report-only", "write the report from stored results, without running anything"),
    *(*opt.check, opt.extend, opt.rtl, opt.signoff_out, arguments.cluster),
    tops="defaults",
)
def signoff(duts: list[Dut], report_only: bool, cluster: Cluster, **more: Any) -> bool:
    return flow.run(duts, cluster=None if report_only else cluster, **more)
