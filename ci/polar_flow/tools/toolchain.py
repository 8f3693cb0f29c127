"""Finds an external tool: on PATH if it is new enough, else in a pinned conda-forge install."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from filelock import FileLock

from polar_flow.util.console import say
from polar_model.errors import InputError
from polar_model.util.cache import cache_dir, cache_entry, digest


@dataclass(frozen=True)
class Requirement:
    """A program, the oldest version that is known to work, and the packages that provide it."""

    program: str
    version: str
    extras: tuple[str, ...] = ()
    version_option: str = "--version"

    @property
    def packages(self) -> tuple[str, ...]:
        return f"{self.program}={self.version}", *self.extras


VERILATOR = Requirement("verilator", "5.052", ("ccache", "lz4-c", "zlib"))
YOSYS = Requirement("yosys", "0.69")
ICARUS = Requirement("iverilog", "13.0", version_option="-V")

# make hands its command line down through these, and LINK= would replace Verilator's linker.
_MAKE_STATE = ("MAKEFLAGS", "MFLAGS", "MAKEOVERRIDES", "MAKELEVEL")


@dataclass(frozen=True)
class Tool:
    """A program that can be run."""

    path: Path
    version: str
    prefix: Path | None = None  # The conda environment, if it is ours.

    @property
    def environment(self) -> dict[str, str]:
        return _environment(self.prefix)

    def run(self, *arguments: str | Path, cwd: Path | None = None) -> tuple[int, str]:
        return run([self.path, *arguments], self.environment, cwd)


def run(
    command: list[str | Path], environment: dict[str, str] | None, cwd: Path | None = None
) -> tuple[int, str]:
    """Return the exit status and all output."""
    try:
        done = subprocess.run(
            command,
            cwd=cwd,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
        )
    except OSError as error:
        raise InputError(f"cannot run {command[0]}: {error.strerror}") from None
    return done.returncode, done.stdout


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def cpu_seconds() -> float:
    """Of this process and all below it, running or ended."""
    import psutil

    ended = os.times()
    total = time.process_time() + ended.children_user + ended.children_system
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            total += sum(child.cpu_times()[:4])
    return total


@cache
def find(requirement: Requirement) -> Tool:
    """Return the tool, installing it if need be. Raise `InputError` that says what to install."""
    folders = {"POLARDV_CACHE": cache_dir(), "TMPDIR": Path(tempfile.gettempdir())}
    for variable, folder in folders.items():
        if re.search(r"[\s$#:;()'\"\\]", str(folder)):
            raise InputError(
                f"the path {folder} has a space or another character with which Verilator can "
                f"neither run nor build. Set {variable} to a folder that has none"
            )
    problem = f"{requirement.program} is not on PATH"
    if found := shutil.which(requirement.program):
        version = _version(requirement, Path(found), None)
        if _numbers(version) >= _numbers(requirement.version):
            return Tool(Path(found), version)
        problem = f"{found} is version {version or 'unknown'}"
    prefix = _install(requirement, problem)
    path = prefix / "bin" / requirement.program
    return Tool(path, _version(requirement, path, prefix), prefix)


def _install(requirement: Requirement, problem: str) -> Path:
    prefix = cache_entry("tools", f"{requirement.program}-{digest(requirement.packages)[:8]}")
    done = prefix / ".installed"
    if done.exists():
        return prefix
    client = next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)
    advice = f"Put {requirement.program} {requirement.version} or newer on PATH"
    if not client:
        raise InputError(f"{problem}. {advice}, or micromamba or conda so that it can be installed")
    prefix.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(f"{prefix}.lock"):
        if not done.exists():
            say(f"{problem}; installing {requirement.packages[0]} into {prefix}")
            shutil.rmtree(prefix, ignore_errors=True)
            channel = ("--override-channels", "-c", "conda-forge")
            status, log = run(
                [client, "create", "-y", "-q", "-p", prefix, *channel, *requirement.packages],
                _environment(None),
            )
            if status:
                reason = "\n".join(log.strip().splitlines()[-6:])
                raise InputError(
                    f"{problem}, and {client} could not install it. {advice}\n{reason}"
                )
            done.touch()
    return prefix


def _environment(prefix: Path | None) -> dict[str, str]:
    environment = {name: value for name, value in os.environ.items() if name not in _MAKE_STATE}
    if prefix:
        # Last, so that the environment's Python never stands in for ours.
        environment["PATH"] = os.pathsep.join([environment.get("PATH", ""), str(prefix / "bin")])
        environment.pop("VERILATOR_ROOT", None)
    return environment


def _version(requirement: Requirement, path: Path, prefix: Path | None) -> str:
    _, text = run([path, requirement.version_option], _environment(prefix))
    if missing := re.search(r"Can't locate (\S+) in @INC|perl'?: No such file", text):
        raise InputError(
            f"{path} needs Perl with its standard modules, and {missing[1] or 'perl'} is missing. "
            "Install the system's whole package `perl`"
        )
    match = re.search(r"\d+\.\d+", text)
    return match.group() if match else ""


def _numbers(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"\d+", version)]
