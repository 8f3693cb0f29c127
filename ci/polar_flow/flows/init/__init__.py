"""`polardv init`: writes a declaration from the ports of a top module."""

import glob
import json
import os
import re
import shlex
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from polar_flow.flows.init.interface import Interface, recognise
from polar_flow.flows.init.request import Request
from polar_flow.tools import slang
from polar_flow.util import say
from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.dut import file_list, registry
from polar_tb.dut.source_set import HEADERS, SourceSet, gather, packages_first

# What no port shows. The declaration has a comment beside each, for the user to check.
_GUESSES = {
    "starts": '"with" the first LLRs, "before" or "after" them, or "held".',
    "llr_format": 'Or "sign-magnitude".',
    "positive": "The bit that a positive LLR means.",
    "llr_first": 'The first LLR lies in the "low" or the "high" bits.',
    "frozen_as": 'A 1 is frozen in a "mask", and a 0 in an "info-mask".',
    "frozen_first": 'Leaf 0 lies in the "low" or the "high" bit.',
    "output": 'One of "info", "payload", "leaves", "codeword".',
    "bits_first": 'The first lies in the "low" or the "high" bit.',
}
_WIDTH = 100


def run(sources: Sequence[Path], request: Request, out: Path) -> None:
    out = out / "declaration.py" if out.is_dir() or not out.suffix else out
    if out.suffix != ".py":
        raise InputError(f"a declaration is a Python file, and {out} does not end in .py")
    if os.path.lexists(out):
        raise InputError(
            f"{out} already exists and was not overwritten; name another file with --out"
        )
    files = [Path(os.path.abspath(one)) for one in sources]  # noqa: PTH100
    rtl, patterns = _within_one_folder(files)
    declared = gather(patterns, rtl, rtl)
    common = _needs_common(declared)
    module = slang.module(_arguments(declared, rtl, common), request.module, request.parameters)
    for name in module.missing:
        say(f"polardv: warning: no source file defines the module {name}")
    if not any(file_list.is_file_list(one.name) for one in files):  # A list brings its headers.
        headers = (one for one in module.included if one.suffix in HEADERS)
        files += [one for one in headers if one not in files and paths.RTL not in one.parents]
    found = recognise(module, request)
    if not request.list_size:
        raise InputError(
            "the ports do not show the list size; give --l, which is 1 for SC decoding"
        )

    rtl, patterns = _within_one_folder(files)
    name = request.name or module.name
    arguments: dict[str, object] = {"module": module.name} if name != module.name else {}
    arguments |= {"rtl": os.path.relpath(rtl.resolve(), out.resolve().parent), "sources": patterns}
    arguments |= {"common": True} if common else {}
    if request.parameters:
        arguments["overrides"] = {key: _number(text) for key, text in request.parameters.items()}
    _write(out, "\n".join(_lines(name, arguments, found, request.list_size)) + "\n")
    kind = {"StartDone": "start and done pins", "AxiStream": "AXI4-Stream ports"}.get(found.kind)
    print(f"wrote {out}: {module.name} has {kind or 'the three streams of polar-dv'}")
    guesses = {key: value for key, value in found.adapter.items() if key in _GUESSES}
    guesses = {"reset_level": found.ports["reset_level"]} | guesses
    print(f"check there what the ports do not show: {', '.join(_assignments(guesses))}")
    print(f"then run: polardv sim --top {shlex.quote(str(out))}")


def _within_one_folder(files: Sequence[Path]) -> tuple[Path, list[str]]:
    """Return a folder that holds them all, and their patterns in it."""
    for one in files:
        if one.is_dir():
            raise InputError(f"{one} is a folder; name its files, as in {one / '*.sv'}")
        if not one.is_file() and not glob.glob(str(one), recursive=True):  # noqa: PTH207
            raise InputError(f"the source file {one} does not exist")
    homes = (next(filter(Path.is_dir, one.parents)) for one in files)  # Before any wildcard.
    folder = Path(os.path.commonpath([*homes]))
    names = {one.relative_to(folder).as_posix(): one for one in packages_first(files)}
    plain = (
        name for name, one in names.items() if one.is_file() and not file_list.is_file_list(name)
    )
    escaped = {name: glob.escape(name) for name in plain}
    return folder, [escaped.get(name, name) for name in names]


def _needs_common(declared: SourceSet) -> bool:
    text = "\n".join(path.read_text("utf-8", "replace") for path in declared.files.values())
    return "polar_pkg::" in text and not re.search(r"\bpackage\s+polar_pkg\b", text)


def _arguments(declared: SourceSet, rtl: Path, common: bool) -> list[str]:
    ours = packages_first(sorted((paths.RTL / "common").glob("*.sv"))) * common
    compiled = [path for name, path in declared.files.items() if name not in declared.headers]
    folders = [rtl / name for name in declared.include_dirs]
    folders += [path.parent for path in [*ours, *declared.files.values()]]
    words = [f"-I{one}" for one in dict.fromkeys(folders) if one.is_dir()]
    words += [f"-D{name}={value}" for name, value in declared.defines.items()]
    return [*words, *(f"-v{path}" for path in ours), *map(str, compiled)]


def _lines(
    name: str, arguments: Mapping[str, object], found: Interface, size: int
) -> Iterator[str]:
    yield f'"""Declares {name} to polar-dv. Check each line that has a comment."""'
    yield ""
    if found.codes:
        yield f"from polar_model.nr.codes import {found.codes.partition('(')[0]}"
    if found.kind:
        yield f"from polar_tb.adapters import {found.kind}"
    yield from ("from polar_tb.dut.external import Ports, declare", "", "TOP = declare(")
    yield f"    {_python(name)},"
    for key, value in arguments.items():
        if isinstance(value, list):
            yield from _wrapped(f"{key}=[", [*map(_python, value)], "]")
        else:
            yield f"    {key}={_python(value)},"
    yield "    # reset_level is the level at which the reset is active."
    yield from _wrapped("ports=Ports(", _assignments(found.ports), ")")
    if found.kind:
        yield f"    adapter={found.kind}("
        for key, text in zip(found.adapter, _assignments(found.adapter), strict=True):
            yield f"        {text}," + (f"  # {_GUESSES[key]}" if key in _GUESSES else "")
        yield "    ),"
    yield from [f"    codes={found.codes},"] * bool(found.codes)
    yield from (f"    list_size={size},", ")")


def _wrapped(opening: str, items: Sequence[str], closing: str) -> list[str]:
    line = f"    {opening}{', '.join(items)}{closing},"
    if len(line) <= _WIDTH:
        return [line]
    return [f"    {opening}", *(f"        {one}," for one in items), f"    {closing},"]


def _assignments(values: Mapping[str, object]) -> list[str]:
    return [f"{key}={_python(value)}" for key, value in values.items()]


def _python(value: object) -> str:
    return str(value) if isinstance(value, bool) else json.dumps(value, ensure_ascii=False)


def _number(text: str) -> int | str:
    return int(text) if re.fullmatch(r"-?[0-9]{1,9}", text) else text


def _write(out: Path, text: str) -> None:
    """Only a declaration that polar-dv takes is left behind."""
    out.parent.mkdir(parents=True, exist_ok=True)
    with out.open("x", encoding="utf-8") as file:
        file.write(text)
    try:
        registry.declared(out.absolute()).settings({})
    except InputError as error:
        out.unlink()
        cause = re.sub(
            rf"{re.escape(str(out.absolute()))}(, line \d+)?: (InputError: )?", "", str(error)
        )
        raise InputError(cause + " with --name" * cause.endswith("another name")) from None
