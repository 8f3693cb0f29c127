"""What the readers of binary files share."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import cast

from polar_model.errors import InputError


@contextmanager
def seekable(file: io.BufferedReader) -> Iterator[io.BufferedReader]:
    """A pipe is copied to a temporary file."""
    if file.seekable():
        yield file
        return
    with TemporaryFile() as copy:
        copyfileobj(file, copy)
        copy.seek(0)
        yield cast(io.BufferedReader, copy)


@contextmanager
def library_errors(name: str) -> Iterator[None]:
    """NumPy, SciPy and h5py each have many kinds of error for a damaged file."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"{name} is damaged or cut short: {error!s:.80}") from None
