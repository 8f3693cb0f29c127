"""Small results kept on disk under a hash of what they depend on."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from polar_model.errors import InputError
from polar_model.util.cache import digest
from polar_tb.core.outcome import write_json

FORMAT = 1


def save(path: Path, key: str, result: Any) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    checksum = digest([json.dumps(result)])
    write_json(path, {"format": FORMAT, "key": key, "checksum": checksum, "result": result})


def load(path: Path, key: str) -> Any:
    """Return None for a result that is missing, damaged or made from anything else."""
    try:
        data = json.loads(path.read_text())
        wanted = FORMAT, key, digest([json.dumps(data["result"])])
        return data["result"] if (data["format"], data["key"], data["checksum"]) == wanted else None
    except (OSError, ValueError, KeyError, TypeError, RecursionError):
        return None


def load_or_make(path: Path, key: Callable[[], str], make: Callable[[], Any] | None) -> Any:
    before = key()
    if load(path, before) is None and make:
        result = make()
        if key() != before:
            raise InputError("the sources changed while they were being checked; run again")
        save(path, before, result)
    return load(path, before)
