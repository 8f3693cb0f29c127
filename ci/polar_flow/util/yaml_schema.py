"""Reads YAML files into pydantic's dataclasses. A list may include other lists."""

import datetime
import re
from pathlib import Path
from typing import Annotated, Any, TypeVar

import pydantic
import yaml

from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.dut import DutSpec

FORMAT = 1
_SHIPPED = "polar-dv/"  # Before the name of one of the shared lists that come with it.
_Schema = TypeVar("_Schema")

CLOSED = pydantic.ConfigDict(extra="forbid")
Text = Annotated[str, pydantic.Field(pattern=r"\S")]
Count = Annotated[pydantic.StrictInt, pydantic.Field(ge=1)]
Words = tuple[Annotated[str, pydantic.BeforeValidator(str)], ...]  # YAML may take one for a number.
_PROBLEMS = {
    "missing": "{} is missing",
    "string_pattern_mismatch": "{} is missing",
    "too_short": "{} is missing",
    "unexpected_keyword_argument": "unknown key {!r}",
    "string_type": "{} must be text",
    "tuple_type": "{} must be a list",
}


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED, kw_only=True)
class Reviewed:
    """Who answers for a waiver. A file's own `owner` is that of each waiver that names none."""

    owner: str = ""
    reviewer: str = ""
    date: datetime.date | None = None

    @property
    def review(self) -> str:
        reviewed = f"reviewed by {self.reviewer}" if self.reviewer else "not reviewed"
        return ", ".join(map(str, filter(None, (self.owner, reviewed, self.date))))


def wildcard(pattern: str) -> re.Pattern[str]:
    """Only `*` is special, since the names of points are full of brackets."""
    return re.compile(".*".join(map(re.escape, pattern.split("*"))))


def validated(schema: type[_Schema], where: str, data: Any) -> _Schema:
    try:
        return pydantic.TypeAdapter(schema).validate_python(data)
    except pydantic.ValidationError as invalid:
        error = invalid.errors()[0]
    key, reason = ".".join(map(str, error["loc"])), error["msg"].removeprefix("Value error, ")
    problem = _PROBLEMS.get(error["type"], "").format(key) or f"{key}: {reason}".lstrip(": ")
    raise InputError(f"{where}: {problem}")


def read_mapping(path: Path, key: str) -> dict[str, Any]:
    """Return the whole file, which has to have `key`."""
    try:
        data = yaml.safe_load(path.read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except Exception as error:  # PyYAML lets many kinds through, such as KeyError for `!!bool 1`.
        raise InputError(f"{path} is not YAML in UTF-8: {' '.join(str(error).split())}") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT or key not in data:
        raise InputError(f"{path} must be a mapping with `format: {FORMAT}` and `{key}`")
    return data


def has_list(top: DutSpec, path: Path) -> bool:
    """An external top may leave any list out."""
    return path.exists() or not top.rtl.external


def read_items(
    path: Path, key: str, schema: type[_Schema], included: bool = False
) -> list[tuple[str, _Schema]]:
    """Return the items of the file and of those it includes, each with where it stands."""
    data = read_mapping(path, key)
    items = data[key] or []
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InputError(f"{path}: {key} must be a list of mappings")
    names = data.get("include") or []
    if (names and included) or not isinstance(names, list):
        raise InputError(f"{path}: include must be a list of files that include no others")
    homes = {False: path.parent, True: paths.PLANS}
    files = (homes[n.startswith(_SHIPPED)] / n.removeprefix(_SHIPPED) for n in map(str, names))
    shared = [item for file in files for item in read_items(file, key, schema, True)]
    owner = {"owner": data["owner"]} if "owner" in data and issubclass(schema, Reviewed) else {}
    own = ((f"{path}, item {number}", owner | item) for number, item in enumerate(items, 1))
    return shared + [(where, validated(schema, where, item)) for where, item in own]


def need(item: object, *keys: str) -> None:
    """For keys that only some items need."""
    for key in keys:
        if not (value := getattr(item, key)) or (isinstance(value, str) and value.isspace()):
            raise ValueError(f"{key} is missing")
