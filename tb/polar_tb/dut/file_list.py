"""Reads a `.f` file list, as simulators take it. docs/other-flows.md has the format."""

import glob
import os
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from polar_model.errors import InputError
from polar_model.formats.text import read_lines

SUFFIXES = ".f", ".flist", ".vc"

# Within a path, `//` and `/*` start no comment: `$RTL//core.sv` and `rtl/*.sv` are paths.
_WORD = re.compile(
    r"""
    (?P<skipped> (?://|\#).* | /\*(?s:.*?)\*/ | \\[ \t]*$ )
    | (?P<open> /\* )
    | (?: \\" | '"[^\n]*?"' | "(?:\\"|[^"\n])*" | (?!(?<=\.v)//|(?<=\.sv)//|//\s|\\[ \t]*$)[^\s"] )+
    | (?P<quote> " )
    """,
    re.VERBOSE | re.MULTILINE,
)
_QUOTING = re.compile(r"""\\(")|'("[^\n]*?")'|\"""")
_PLUS_VALUE = re.compile(r'(?:\\".*?\\"|"(?:\\"|[^"])*"|[^+])+')
_VARIABLE = re.compile(r"\$(?:(\w+)|\{(\w+)\}|\((\w+)\))")
_DEFINE = re.compile(r"([A-Za-z_]\w*)(?:=(.*))?", re.ASCII)
_NO_VERILOG = ".vhd", ".vhdl", ".c", ".cc", ".cpp", ".o", ".so", ".vlt", ".sdc", ".xdc", ".xci"

# Options that say nothing about the design: those that stand alone, and those that take a word.
_IGNORED = re.compile(
    r"--?(sv|sverilog|sv\d+|v2k|mfcu|full64|64bit|64|q|quiet|lint|W\S+|timescale=\S+)"
    r"|\+(v2k|acc\S*|librescan|notimingchecks?|nospecify|(system)?verilogext\+\S+|lint=\S+)"
)
_IGNORED_WITH_VALUE = re.compile(r"--?(timescale|top|top-module|work)")
_WITH_VALUE = "-f", "-F", "-file", "-v", "-y", "-incdir", "-define"


@dataclass
class FileList:
    """What one or more lists say, in their order. Every path is absolute."""

    sources: list[Path] = field(default_factory=list)
    include_dirs: list[Path] = field(default_factory=list)
    defines: dict[str, str] = field(default_factory=dict)
    library_dirs: list[Path] = field(default_factory=list)
    library_suffixes: list[str] = field(default_factory=list)
    lists: list[Path] = field(default_factory=list)  # All that were read.


def is_file_list(name: str) -> bool:
    return name.lower().endswith(SUFFIXES)


def define(name: str, value: object) -> str:
    """Return the line of a list that defines a macro."""
    text = str(value).replace('"', '\\"')
    return f'+define+{name}="{text}"' if re.search(r"[\s+]", text) else f"+define+{name}={text}"


def read(name: str, folder: Path, locate: Callable[[Path], Path] = Path) -> FileList:
    """Read the list `name` in `folder`.

    Its relative paths start from its own folder or from `folder`, since a list does not say where
    its simulator is run. `locate` gives the file that stands in for a path, such as its copy.
    """
    reader = _Reader(locate)
    for path in reader.find(name, (folder,), "file list"):
        reader.read(path, (path.parent, folder), ())
    return reader.found


class _Reader:
    def __init__(self, locate: Callable[[Path], Path]) -> None:
        self.locate, self.found = locate, FileList()

    def read(self, path: Path, bases: tuple[Path, ...], within: tuple[Path, ...]) -> None:
        """`bases` are where its paths may start, and `within` the lists that led to it."""
        self.found.lists.append(path)
        words = _words(file := self.locate(path))
        for line, word in words:
            try:
                has_value = word in _WITH_VALUE or _IGNORED_WITH_VALUE.fullmatch(word)
                value = next(words, (0, ""))[1] if has_value else ""
                if has_value and not value:
                    raise InputError(f"{word} needs a value after it")
                if word not in ("-f", "-F", "-file"):
                    self._take(word, value, bases)
                    continue
                nested = self.find(value, bases, "file list")
                if {one.resolve() for one in nested} & {one.resolve() for one in (*within, path)}:
                    raise InputError(f"{word} {value} makes the list include itself")
            except InputError as error:
                raise InputError(f"{file}, line {line}: {error}") from None
            for one in nested:
                self.read(one, (one.parent, *bases * (word != "-F")), (*within, path))

    def _take(self, word: str, value: str, bases: tuple[Path, ...]) -> None:
        found = self.found
        if plus := re.fullmatch(r"\+(incdir|define|libext)\+(.*)", word):
            option, values = f"-{plus[1]}", _PLUS_VALUE.findall(plus[2])
            if not values:
                raise InputError(f"{word} needs a value, with no space before it")
        elif short := re.fullmatch(r"-([ID])(.+)", word):
            option, values = "-incdir" if short[1] == "I" else "-define", [short[2]]
        elif _IGNORED.fullmatch(word) or _IGNORED_WITH_VALUE.fullmatch(word):
            return
        elif value:
            option, values = word, [value]
        elif word.startswith(("-", "+")):
            known = "+incdir+, +define+, +libext+, -I, -D, -f, -F, -v and -y"
            raise InputError(f"the option {word} is not supported; a list may have {known}")
        else:
            option, values = "-v", [word]
        for one in values:
            match option:
                case "-incdir":
                    found.include_dirs += self.find(one, bases, "folder")
                case "-y":
                    found.library_dirs += self.find(one, bases, "folder")
                case "-libext":
                    found.library_suffixes.append(one)
                case "-define":
                    if not (define := _DEFINE.fullmatch(_expanded(one))):
                        raise InputError(
                            f"{one} is not a macro definition: write NAME or NAME=value"
                        )
                    found.defines[define[1]] = define[2] or ""
                case _:
                    found.sources += map(_verilog, self.find(one, bases, "file"))

    def find(self, word: str, bases: tuple[Path, ...], kind: str) -> list[Path]:
        """Return what a path names, or a pattern matches, from the one base that has it."""
        text = os.path.expanduser(_expanded(word).replace("\\", "/"))  # noqa: PTH111
        exists = Path.is_dir if kind == "folder" else Path.is_file
        tried = dict.fromkeys(Path(os.path.abspath(base / text)) for base in bases)  # noqa: PTH100
        hits = [[one for one in self._matches(path) if exists(self.locate(one))] for path in tried]
        if not (hits := [*filter(None, hits)]):
            places = " or ".join(str(self.locate(path)) for path in tried)
            raise InputError(f"there is no {kind} {places}")
        if hits[1:] and kind != "folder":
            raise InputError(
                f"{word} may be {hits[0][0]} or {hits[1][0]}; start it with a variable, or have "
                "-F read this list, whose paths then start from its own folder"
            )
        return [path for paths in hits for path in paths]

    def _matches(self, path: Path) -> list[Path]:
        if not re.search(r"[*?]", path.name):
            return [path]
        names = glob.glob(path.name, root_dir=self.locate(path.parent))  # noqa: PTH207
        names.sort(key=lambda name: (not name.endswith("_pkg.sv"), name))
        return [path.with_name(name) for name in names]


def _words(file: Path) -> Iterator[tuple[int, str]]:
    """Yield each word with its line. It keeps its quotes."""
    lines = dict(read_lines(file))
    text = "\n".join(lines.get(n, "") for n in range(1, max(lines, default=0) + 1))
    line, counted = 1, 0
    for word in _WORD.finditer(text):
        line, counted = line + text.count("\n", counted, word.start()), word.start()
        if word["open"] or word["quote"]:
            raise InputError(f"{file}, line {line}: this {word[0]} is never closed")
        if not word["skipped"]:
            yield line, word[0]


def _expanded(word: str) -> str:
    """Take the quotes off, as Verilator does, and put in the environment's variables."""

    def value(variable: re.Match[str]) -> str:
        if (name := "".join(variable.groups(""))) not in os.environ:
            raise InputError(f"the environment variable {name} is not set")
        return os.environ[name]

    return _VARIABLE.sub(value, _QUOTING.sub(lambda quote: "".join(quote.groups("")), word))


def _verilog(path: Path) -> Path:
    if is_file_list(path.name):
        raise InputError(f"{path.name} is a file list; put -f or -F before it")
    if path.suffix.lower() in _NO_VERILOG:
        raise InputError(f"{path.name} is neither Verilog nor SystemVerilog")
    return path
