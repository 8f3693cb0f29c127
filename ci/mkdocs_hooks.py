"""What MkDocs needs to build docs/: the page of commands, and the links into the sources."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, cast

import click
from mkdocs.config.defaults import MkDocsConfig
from mkdocs.plugins import get_plugin_logger
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

from polar_flow.cli import POLARDV, SECTIONS

_SOURCE_LINK = re.compile(r"\[([^\]]+)\]\(\.\./([^)#]+)(?:#[^)]*)?\)")
_COMMANDS = """# Commands

This page shows the help of each command. `make regress SEEDS=2` is the same as
`polardv regress --seeds 2`. A command exits with 0 if it passed, with 1 if a check failed, and
with 2 after bad input or when a tool is missing."""


def on_files(files: Files, config: MkDocsConfig) -> Files:
    files.append(File.generated(config, "commands.md", content="\n\n".join(_commands())))
    return files


def on_page_markdown(markdown: str, page: Page, config: MkDocsConfig, **_: Any) -> str:
    """The site holds no sources, so a link to one becomes its path in the repository."""

    def as_path(link: re.Match[str]) -> str:
        text, path = link.groups()
        if not (Path(config.docs_dir).parent / path).exists():
            get_plugin_logger(__name__).warning(f"{page.file.src_uri} links to no file: {path}")
        return f"`{path}`" if path.endswith(text.strip("`")) else f"{text} (`{path}`)"

    return _SOURCE_LINK.sub(as_path, markdown)


def _commands() -> Iterator[str]:
    yield _COMMANDS
    root = click.Context(POLARDV, info_name="polardv", terminal_width=96)
    for title, names in SECTIONS.items():
        yield f"## {title}"
        for name in names:
            command = cast(click.Command, POLARDV.get_command(root, name))
            yield f"### {name}\n\n```\n{command.get_help(click.Context(command, root, name))}\n```"
