"""`polardv study`."""

from pathlib import Path
from typing import Any

import click

from polar_flow.cli import arguments, command, opt
from polar_flow.cli.base import Decorator
from polar_flow.cli.opt import Real
from polar_flow.flows.code_choice import CodeChoice
from polar_flow.run import LOCAL, Cluster, Scheduler
from polar_flow.studies import claims, cost
from polar_flow.studies.context import StudyContext
from polar_flow.studies.cost import PARTS
from polar_flow.studies.fastssc import merging, program
from polar_flow.studies.interleaved import graphs, interleaving
from polar_flow.studies.tascl import adaptive, design, overflow, periods
from polar_flow.studies.unrolled import characterise
from polar_flow.util import out_folder
from polar_model.errors import InputError
from polar_tb.dut import Dut


class _Studies(click.Group):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """Make gives the study's name as `--STUDY=name`, anywhere."""
        if "--study" in (words := [word.lower() for word in args[:-1]]):
            at = words.index("--study")
            args = [*args[:at], f"--study={args[at + 1]}", *args[at + 2 :]]
        named = [word for word in args if word.lower().startswith("--study=")]
        args = [word[8:] for word in named] + [word for word in args if word not in named]
        if not args or args[0].lower() not in (*self.commands, *ctx.help_option_names):
            unknown = args and not args[0].startswith("-")
            problem = f"unknown STUDY {args[0]!r}" if unknown else "STUDY is needed"
            raise InputError(f"{problem}; choose from {', '.join(self.commands)}")
        return super().parse_args(ctx, args)


study = _Studies("study")


def _study(*options: Decorator, **settings: Any) -> Decorator:
    """Click drops `_command` from the name of the function."""
    return lambda function: study.add_command(command(*options, **settings)(function))


def _context(dut: Dut, *more: Any, cluster: Cluster = LOCAL) -> StudyContext:
    dut.spec.settings(dut.chosen)  # Refuses an illegal parameter.
    return StudyContext(dut, out_folder.held.enter_context(Scheduler(cluster)), *more)


_fer = opt.option("--fer", type=Real(1e-6, 0.5), default=1e-2, help="target frame error rate")
_page = opt.option("--page", type=opt.PATH, help="Markdown file to write (default: OUT/claims.md)")
_part = opt.listed("--part", click.Choice([*PARTS]), f"run only these parts: {', '.join(PARTS)}")
_loss = opt.option(
    "--loss",
    type=Real(1e-3, 100),
    default=0.3,
    help="allowed relative increase in FER; 0.3 means 30%",
)


@_study(_page, opt.errors, opt.out(default="out/claims"), arguments.cluster, tops="defaults")
def claims_command(page: Path | None, out: Path, **more: Any) -> None:
    """Compare each paper's claims with measured results."""
    claims.run(page=page or out / "claims.md", out=out, **more)


@_study(
    arguments.code, _part, _fer, opt.errors, opt.rtl, opt.top_out, arguments.cluster, tops="one"
)
def cost_command(dut: Dut, code: CodeChoice, part: list[str], out: Path, **more: Any) -> None:
    """Show what changing a parameter costs."""
    context = _context(dut, more["errors"], out, cluster=more["cluster"])
    cost.run(context, code, part or [*PARTS], more["fer"], out)


@_study(arguments.code, owner="fastssc")
def program_command(dut: Dut, code: CodeChoice) -> None:
    """fastssc: compile a code, and list its program."""
    program.run(dut.model, code.config())


@_study(opt.rtl, opt.sample, owner="fastssc")
def merging_command(dut: Dut, sample: int | None) -> None:
    """fastssc: measure the cycles that merged operations save."""
    merging.run(_context(dut), sample)


@_study(arguments.code, opt.snr, opt.errors, opt.seed, owner="interleaved")
def graphs_command(dut: Dut, code: CodeChoice, snr: float | None, errors: int, seed: int) -> None:
    """interleaved: choose the permuted graphs for a code."""
    graphs.run(_context(dut, errors), code.config(), snr, seed)


@_study(opt.rtl, opt.out(default="out/interleaving"), owner="interleaved")
def interleaving_command(dut: Dut, out: Path) -> None:
    """interleaved: measure throughput, and plot the schedule."""
    interleaving.run(_context(dut), out)


@_study(arguments.code, _fer, _loss, opt.snr, opt.errors, opt.seed, owner="tascl")
def design_command(dut: Dut, code: CodeChoice, errors: int, **more: Any) -> bool:
    """tascl: choose LS and ZETA for a code and a target FER."""
    return design.run(_context(dut, errors), code.config(), **more)


@_study(arguments.code, opt.snrs, opt.frames, opt.seed, opt.rtl, owner="tascl")
def overflow_command(dut: Dut, code: CodeChoice, **more: Any) -> bool:
    """tascl: compare the overflow rate with the Markov model."""
    return overflow.run(_context(dut), code.config(), **more)


@_study(opt.rtl, owner="tascl")
def periods_command(dut: Dut) -> None:
    """tascl: measure both decoders' cycles on the paper's codes."""
    periods.run(_context(dut))


@_study(arguments.code, opt.snrs, opt.frames, opt.seed, owner="tascl")
def adaptive_command(dut: Dut, code: CodeChoice, **more: Any) -> None:
    """tascl: simulate the mean list size of A-SCL."""
    adaptive.run(_context(dut).pool, code.config(), **more)


@_study(opt.rtl, opt.out(default="out/characterise"), owner="unrolled")
def characterise_command(dut: Dut, out: Path) -> None:
    """unrolled: synthesise the kernels, and fit their delays."""
    characterise.run(_context(dut), out)
