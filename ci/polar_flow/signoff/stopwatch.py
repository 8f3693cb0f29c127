"""How long each step of a top's sign-off has taken, summed over the runs that it needed."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from polar_flow.run import result_cache
from polar_flow.tools import toolchain

Seconds = dict[str, dict[str, float]]  # By step: `wall` and `cpu`, on this machine.


class Stopwatch:
    def __init__(self, folder: Path, running: bool) -> None:
        self._folder, self._running = folder, running
        self.seconds: Seconds = {}

    @contextmanager
    def step(self, name: str, sources: str) -> Iterator[None]:
        """A step's time starts again when its `sources` change, since its work does."""
        path = self._folder / f"{name}.json"
        total = self.seconds[name] = result_cache.load(path, sources) or {"wall": 0, "cpu": 0}
        began = time.monotonic(), toolchain.cpu_seconds()
        try:
            yield
        finally:
            if self._running:
                total["wall"] = round(total["wall"] + time.monotonic() - began[0], 1)
                total["cpu"] = round(total["cpu"] + toolchain.cpu_seconds() - began[1], 1)
                result_cache.save(path, sources, total)
