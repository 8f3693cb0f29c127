"""The command line. Each command has a module here, which is imported only when it runs."""

import gc
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Any, cast

import click

from polar_flow.cli.base import command as command
from polar_flow.util import process_reaper, say
from polar_flow.util.out_folder import held
from polar_model.errors import CheckFailed, InputError
from polar_tb.core.outcome import Mismatch
from polar_tb.dut.registry import blame_user

SECTIONS = {
    "Simulation": {
        "init": "generate a declaration file for your own decoder from its RTL ports",
        "sim": "run the pyuvm tests on one decoder",
        "regress": "run every test on every decoder and parameter set, with several seeds",
        "sweep": "simulate the RTL on every class of 5G code configurations",
        "diff": "compare the tests, cycles, coverage, timing and area of two runs",
        "trace": "show one frame node by node, with expected and observed values",
    },
    "Sign-off": {
        "signoff": "run the sign-off checklist and write its report",
        "lint": "run Verilator -Wall and slang on every parameter set",
        "formal": "prove properties of the RTL with SymbiYosys",
        "mutate": "run mutation testing: count the RTL mutants that the tests kill",
        "unknowns": "check for X problems: many power-up states, and a 4-state run on Icarus",
        "synth": "synthesise with Yosys, and report cells, memory bits and the longest path",
        "timing": "measure the critical path and the area with a standard-cell library",
        "netlist": "simulate the gate-level netlist",
    },
    "Measurement": {
        "fer": "measure the frame error rate or false alarm rate of the model or the RTL",
        "bench": "benchmark the speed and memory use of the testbench and the model",
        "study": "repeat a measurement from a decoder's paper, or show a parameter's cost",
    },
    "Frames and files": {
        "configs": "count the legal 5G code configurations, or describe one",
        "frames": "print random frames and their received LLRs as JSON Lines",
        "encode": "encode the payloads in a frames file",
        "decode": "decode a file of received LLRs with the golden model or the RTL",
        "export": "write stimulus and expected results as $readmemh files",
        "generate": "generate the RTL of an unrolled decoder, with test vectors and a testbench",
    },
}


class _Commands(click.Group):
    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        """`storage` and each study can also be called by that name alone, hidden from the help."""
        for section in SECTIONS.values():
            if name in section:
                found: click.Command = getattr(import_module(f"{__name__}.{name}"), name)
                found.help = section[name]
                return found
        if name == "storage":
            return cast(click.Command, import_module(f"{__name__}.synth").storage)
        return cast(click.Group, self.get_command(ctx, "study")).commands.get(name)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if not self.get_command(ctx, _normalised(args[0])):
            names = ", ".join(name for section in SECTIONS.values() for name in section)
            raise InputError(f"unknown command {args[0]!r}; choose from {names}")
        return super().resolve_command(ctx, args)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, section in SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(name.ljust(8), text) for name, text in section.items()])


def _normalised(name: str) -> str:
    """Names ignore case, so `make X NAME=v` can pass `--NAME=v`. `--list` is `--l`."""
    return "l" if name.lower() == "list" else name.lower().replace("_", "-")


POLARDV = _Commands(
    help="A verification suite for 5G NR polar decoders.",
    epilog="Exit status: 0 passed, 1 a check failed, 2 bad input or a missing tool.",
    no_args_is_help=False,
    context_settings={"help_option_names": ["-h", "--help"], "token_normalize_func": _normalised},
)


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None and sys.getfilesystemencoding() != "utf-8":  # As in an ASCII locale.
        again = [sys.executable, "-P", "-X", "utf8", "-m", "polar_flow", *sys.argv[1:]]
        os.execve(sys.executable, again, os.environ | {"PYTHONUTF8": "1"})
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Parallelism is by process.
    for ending in signal.SIGTERM, signal.SIGHUP:  # Clean up as after Ctrl-C, unless under nohup.
        if signal.getsignal(ending) == signal.SIG_DFL:
            signal.signal(ending, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):  # Users' text may not fit the locale.
        sys.stdout.reconfigure(errors="backslashreplace")
    words = [*(sys.argv[1:] if argv is None else argv)]
    try:
        if argv is None:  # This process is the run, and may start others.
            gc.set_threshold(50_000)
            process_reaper.start()
        with held, POLARDV.make_context("polardv", words) as context:
            passed = POLARDV.invoke(context)  # None from a command that gives no verdict.
        sys.stdout.flush()
        return 0 if passed is None or passed else 1
    except click.exceptions.Exit as end:
        return end.exit_code
    except click.ClickException as error:
        say(f"polardv: {error.format_message()}")
    except CheckFailed as failed:
        say(f"{failed.heading}: {failed}")
        if isinstance(failed, Mismatch):
            from polar_flow.run import replay, results

            failed.failure.replay = failed.failure.replay or replay.as_typed(words)
            say("\n".join(results.ways_to_repeat(failed.failure)))
        return 1
    except InputError as error:
        say(f"polardv: {blame_user(error) or error}")
    except BrokenPipeError:  # The reader has gone, as with `| head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        say(f"polardv: {error.strerror or error}: {error.filename or 'while writing'}")
    except MemoryError:
        say("polardv: out of memory")
    except KeyboardInterrupt:
        say("polardv: interrupted")
        return 130
    except Exception as error:
        if not (place := blame_user(error)):
            raise
        say(f"polardv: {place}")
    return 2
