"""The YAML files beside a top's declaration: lists of mappings, with a format and includes."""

import re
from pathlib import Path
from typing import Any

import yaml

from polar_model.errors import InputError
from polar_model.text import UTF16
from polar_tb import paths
from polar_tb.tops import Top

FORMAT = 1
_SHIPPED = "polar-dv/"  # Before the name of one of the shared lists that come with it.

_NOUNS = {list: "a list", str: "text", int: "a whole number", dict: "a mapping"}


def wildcard(pattern: str) -> re.Pattern[str]:
    """Only `*` is special, since the names of points are full of brackets."""
    return re.compile(".*".join(map(re.escape, pattern.split("*"))))


def check_keys(
    where: str, data: dict[str, Any], needed: dict[str, type], others: dict[str, type]
) -> None:
    for key in needed:
        if not str(data.get(key) or "").strip():
            raise InputError(f"{where}: {key} is missing")
    for key, value in data.items():
        if not (kind := (needed | others).get(key)):
            raise InputError(f"{where}: unknown key {key!r}")
        if not isinstance(value, kind):
            raise InputError(f"{where}: {key} must be {_NOUNS[kind]}")


def read_mapping(path: Path, key: str) -> dict[str, Any]:
    """Return the whole file, which has to have `key`."""
    try:
        raw = path.read_bytes()
        wide = raw.startswith(UTF16)
        data = yaml.safe_load(raw.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except Exception as error:  # PyYAML lets many kinds through, such as KeyError for `!!bool 1`.
        raise InputError(f"{path} is not YAML in UTF-8: {' '.join(str(error).split())}") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT or key not in data:
        raise InputError(f"{path} must be a mapping with `format: {FORMAT}` and `{key}`")
    return data


def has_list(top: Top, path: Path) -> bool:
    """A top from outside may leave any list out."""
    return path.exists() or not top.own


def read_items(path: Path, key: str, included: bool = False) -> list[tuple[str, dict[str, Any]]]:
    """Return the mappings of the file and of those it includes, each with where it stands."""
    data = read_mapping(path, key)
    items = data[key] or []
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{path}: {key} must be a list of mappings")
    names = data.get("include") or []
    if (names and included) or not isinstance(names, list):
        raise InputError(f"{path}: include must be a list of files that include no others")
    homes = {False: path.parent, True: Path(paths.__file__).parent}
    files = (homes[n.startswith(_SHIPPED)] / n.removeprefix(_SHIPPED) for n in map(str, names))
    shared = [item for file in files for item in read_items(file, key, True)]
    return shared + [(f"{path}, item {number}", item) for number, item in enumerate(items, 1)]
