"""How long each step of a top's sign-off has taken, summed over the runs that it needed."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from polar_flow import stored, toolchain

Seconds = dict[str, dict[str, float]]  # By step: `wall` and `cpu`, on this machine.


class Stopwatch:
    def __init__(self, path: Path, key: str, running: bool) -> None:
        self._path, self._key, self._running = path, key, running
        self.seconds: Seconds = stored.load(path, key) or {}

    @contextmanager
    def step(self, name: str) -> Iterator[None]:
        began = time.monotonic(), toolchain.cpu_seconds()
        try:
            yield
        finally:
            if self._running:
                total = self.seconds.setdefault(name, {"wall": 0, "cpu": 0})
                total["wall"] = round(total["wall"] + time.monotonic() - began[0], 1)
                total["cpu"] = round(total["cpu"] + toolchain.cpu_seconds() - began[1], 1)
                stored.save(self._path, self._key, self.seconds)
