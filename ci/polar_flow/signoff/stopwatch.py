"""How long each step of a top's sign-off has taken, summed over the runs that it needed."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from polar_flow.run import Scheduler, fingerprint, result_cache
from polar_flow.util import say
from polar_tb.dut import Dut

WHOLE = "all steps"
# By step: its `wall` time, the `cpu` time of its tasks, and that of their longest `chain`.
Seconds = dict[str, dict[str, float]]


class Stopwatch:
    """The times start again when the top's sources change, since its work does."""

    def __init__(self, dut: Dut, out: Path) -> None:
        self._top, self._folder = dut.name, out / "seconds" / dut.name
        self._key = fingerprint.design_sources(dut)

    def seconds(self) -> Seconds:
        paths = sorted(self._folder.glob("*.json"))
        return {p.stem: found for p in paths if (found := result_cache.load(p, self._key))}

    @contextmanager
    def step(self, name: str, pool: Scheduler) -> Iterator[None]:
        """A run in which the step had no task adds nothing."""
        began = _clocks(pool)
        try:
            yield
        finally:
            total, ended = self.seconds().get(name, {}), _clocks(pool)
            if ended["cpu"] > began["cpu"]:
                total = {n: round(total.get(n, 0) + ended[n] - began[n], 1) for n in ended}
                result_cache.save(self._folder / f"{name}.json", self._key, total)
        if ended["cpu"] > began["cpu"]:
            say(f"{self._top}, {name}: done in {total['cpu'] / 60:.1f} CPU minutes")


def _clocks(pool: Scheduler) -> dict[str, float]:
    return {"wall": time.monotonic(), "cpu": pool.cpu_seconds, "chain": pool.chain_seconds}
