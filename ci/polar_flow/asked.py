"""What the options that many commands share come to."""

from argparse import Namespace
from collections.abc import Collection
from pathlib import Path

from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.catalogue import load_top, top_names
from polar_tb.tops import Top


def tops(args: Namespace) -> list[Top]:
    return [load_top(name) for name in ([args.top] if args.top else top_names())]


def rtl(args: Namespace) -> Path:
    return Path(vars(args).get("rtl") or paths.RTL).absolute()


def check_engine(args: Namespace) -> None:
    if args.rtl and args.engine != "rtl":
        raise InputError("--rtl needs --engine rtl")


def parts(args: Namespace, known: Collection[str]) -> list[str]:
    """Return those that PART names, or else all."""
    names: list[str] = args.part.split(",") if args.part else [*known]
    if unknown := set(names) - set(known):
        raise InputError(f"unknown PART {unknown.pop()!r}; choose from {', '.join(known)}")
    return names
