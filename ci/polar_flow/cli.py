"""The command line. A command's module is imported only when it runs, so that start-up is fast."""

import gc
import importlib
import io
import os
import re
import signal
import sys
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from polar_flow import guardian
from polar_flow.console import say
from polar_flow.options import OPTIONS
from polar_flow.out_folder import held
from polar_model.errors import CheckFailed, InputError
from polar_tb.catalogue import attach, blame, load_top, outside_tops, shipped_names, top_names

_WHERE = "--scheduler --cluster"
_CODE = "--link --a --g --n --k --crc --frozen"
_RECEIVED = "--link --a --g --rnti --positive"  # What a file of LLRs may leave unsaid.

# Each command's purpose and options. With `--top!` a top is needed and its parameters may be set;
# with `--top?` they may be set if one is given.
_COMMANDS = {
    "sim": (
        "run the pyuvm tests of one top",
        f"--top! --test --seed {_RECEIVED} --snr --frames --vectors --waves --rtl --out",
    ),
    "trace": (
        "show one frame's nodes, paths and metrics, expected beside observed",
        f"file+ --top! --frame {_RECEIVED} --scale --snr --seed --engine+ --rtl --out",
    ),
    "regress": (
        "run every top, parameter set and test over many seeds",
        "--top --since --seed --seeds --coverage --shard --merge --rtl --out",
    ),
    "sweep": (
        "run every class of 5G codes on the RTL",
        f"--top! --link --shard --sample --seed --rtl --out {_WHERE}",
    ),
    "synth": ("count cells, memory bits and the longest path with Yosys", "--top? --rtl --out"),
    "storage": ("count the bits in flip-flops and memories, by block", "--top! --rtl --json"),
    "mutate": (
        "inject faults into the RTL, and count those that the tests catch",
        f"--top? --seed --faults --only --test --seeds --rtl --out {_WHERE}",
    ),
    "formal": ("prove properties of the RTL with SymbiYosys", "--top --proof --rtl --out"),
    "unknowns": (
        "run from many power-up states, and in four states on Icarus",
        "--top? --seed --rtl --out",
    ),
    "netlist": ("decode frames on the gate-level netlist", "--top? --seed --frames --rtl --out"),
    "signoff": (
        "judge the whole checklist, and write the report",
        f"--top --reference --report-only --rtl --out {_WHERE}",
    ),
    "bench": (
        "measure speed and memory, as ratios",
        "--top! --part --against --frames --seed --json",
    ),
    "fer": (
        "measure frame error rates or false alarms, of a model or the RTL",
        f"--top! {_CODE} --snr+ --errors --frames --engine --floating "
        f"--signal --scale --reference --seed --json --rtl --out {_WHERE}",
    ),
    "cost": (
        "show what other parameters cost in error rate, cycles and area",
        f"--top! {_CODE} --part+ --fer --errors --rtl --out {_WHERE}",
    ),
    "claims": (
        "set each paper's claims beside what is measured, on one page",
        f"--top --page --errors --out {_WHERE}",
    ),
    "configs": ("count the 5G configurations, or explain one", "--link --a --g --top? --json"),
    "lint": ("run Verilator -Wall on every parameter set", "--top --rtl"),
    "frames": ("write random frames as they are received", "--link --a --g --snr --frames --seed"),
    "encode": ("add the coded bits to frames with a payload", "file"),
    "decode": ("decode frames of received LLRs", f"file --top! {_RECEIVED} --scale --engine --rtl"),
    "export": (
        "write stimulus and expected results as $readmemh files",
        f"file+ --top! {_RECEIVED} --scale --snr --frames --seed --out",
    ),
}
_OWNERS = {name: top for top in map(load_top, shipped_names()) for name in top.commands}
_COMMANDS |= {
    name: (f"{top.name}: {top.commands[name].purpose}", f"--top! {top.commands[name].options}")
    for name, top in _OWNERS.items()
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def _parser() -> ArgumentParser:
    parser = _Parser(
        prog="polardv",
        description="Verification of 5G NR polar decoders.",
        epilog="Exit status: 0 passed, 1 a check failed, 2 bad input or a missing tool.",
    )
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, (purpose, options) in _COMMANDS.items():
        command = commands.add_parser(
            name,
            help=purpose,
            description=purpose,
            epilog=_parameter_help(name) if re.search("--top[!?]", options) else None,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        for option in re.sub("[!?]", "", options).split():
            command.add_argument(option.rstrip("+"), **OPTIONS[option])
    return parser


def _parameter_help(command: str) -> str:
    lines = []
    for top in [_OWNERS[command]] if command in _OWNERS else map(load_top, shipped_names()):
        lines.append(f"parameters of {top.name}:")
        for parameter in top.parameters:
            default = "" if parameter.default is None else f"; default {parameter.default}"
            option = "--" + parameter.name.lower().replace("_", "-")
            lines.append(f"  {option:14}{parameter.meaning} ({parameter.legal}{default})")
    return "\n".join(lines)


def parse(argv: Sequence[str]) -> Namespace:
    """Option names ignore case, so `make X NAME=v` can pass `--NAME=v`. `--list` is `--l`."""
    words = _joined(argv)
    for word in words:
        if word.startswith("--") and not word.partition("=")[2] and "=" in word:
            raise InputError(f"{word[:-1]} is given an empty value")
    if words and "POLARDV_MAKE" in os.environ and words[0] in _COMMANDS:
        words[1:1] = _from_environment(words[0])
    words = [word.removeprefix("--file=") if _takes_file(words[0]) else word for word in words]
    args, rest = _parser().parse_known_args(words)
    if vars(args).get("top"):
        args.top = attach(args.top)
    if owner := _OWNERS.get(args.command):
        if args.top not in (None, owner.name):
            raise InputError(f"{args.command} is a command of {owner.name}, not of {args.top}")
        args.top = owner.name
    options = _COMMANDS[args.command][1]
    if "--top!" in options and not args.top:
        raise InputError(f"TOP (--top) is needed; choose from {', '.join(top_names())}")
    args.parameters = {}
    for word in rest:
        name, equals, value = word.partition("=")
        if not (re.search("--top[!?]", options) and args.top and name.startswith("--")):
            raise InputError(f"{args.command} does not take {word}; see polardv {args.command} -h")
        if not equals:
            raise InputError(f"{word} is no option of {args.command}, or needs a value")
        args.parameters[name[2:].upper().replace("-", "_")] = value
    if re.search("--top[!?]", options) and args.top in top_names():
        _share(args)
    return args


def _takes_file(command: str) -> bool:
    return command in _COMMANDS and _COMMANDS[command][1].startswith("file")


def _share(args: Namespace) -> None:
    """An option that is also a parameter of the top sets it. A path has to hold in any folder."""
    for parameter in load_top(args.top).parameters:
        if (value := vars(args).get(parameter.name.lower())) is not None:
            args.parameters[parameter.name] = str(value)
        if parameter.is_path and parameter.name in args.parameters:
            args.parameters[parameter.name] = str(Path(args.parameters[parameter.name]).absolute())


def _from_environment(command: str) -> list[str]:
    """Under make, a variable may also come from the environment. An empty one is ignored."""
    options = _COMMANDS[command][1]
    names = [name.upper().replace("-", "_") for name in re.findall(r"--([\w-]+)", options)]
    top = _OWNERS[command].name if command in _OWNERS else attach(os.environ.get("TOP", ""))
    if re.search("--top[!?]", options) and top in top_names():
        names += [parameter.name for parameter in load_top(top).parameters]
    return _joined([f"--{name}={os.environ[name]}" for name in names if os.environ.get(name)])


def _joined(argv: Sequence[str]) -> list[str]:
    """Write each option as one word, `--name=value`, in lower case."""
    words: list[str] = []
    for word in argv:
        if word.startswith("--"):
            name, equals, value = word.partition("=")
            name = name.lower().replace("_", "-")
            words.append(("--l" if name == "--list" else name) + equals + value)
        elif words and words[-1].startswith("--") and "=" not in words[-1] and word != "-h":
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def main(argv: Sequence[str] | None = None) -> int:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Parallelism is by process.
    for ending in signal.SIGTERM, signal.SIGHUP:  # Clean up as after Ctrl-C, unless under nohup.
        if signal.getsignal(ending) == signal.SIG_DFL:
            signal.signal(ending, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):  # Users' text may not fit the locale.
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        args = parse(sys.argv[1:] if argv is None else argv)
        if argv is None and "top" in args:  # This process is the run, and may start others.
            gc.set_threshold(50_000)
            guardian.start()
        return _run(args)
    except CheckFailed as failed:
        say(f"{failed.heading}: {failed}")
        return 1
    except InputError as error:
        say(f"polardv: {error}")
    except BrokenPipeError:  # The reader has gone, as with `| head`.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except OSError as error:
        say(f"polardv: {error.strerror or error}: {error.filename or 'while writing'}")
    except KeyboardInterrupt:
        say("polardv: interrupted")
        return 130
    except Exception as error:
        if not (place := "".join(blame(error, top.home) for top in outside_tops().values())):
            raise
        say(f"polardv: {place}")
    return 2


def _run(args: Namespace) -> int:
    module = "declared" if args.command in _OWNERS else args.command
    with held:
        status: int = importlib.import_module(f"polar_flow.{module}").main(args)
    sys.stdout.flush()
    return status
