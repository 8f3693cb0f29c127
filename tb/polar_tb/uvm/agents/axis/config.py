"""The signals of an AXI4-Stream port, and how its driver pauses."""

from collections.abc import Iterator
from itertools import repeat
from typing import Any

import numpy as np

from polar_tb.uvm.agents.base import AgentConfig


class AxisConfig(AgentConfig):
    is_source = True  # The testbench sends; else it receives.
    tvalid: Any
    tready: Any
    tlast: Any
    tdata: Any
    pauses: Iterator[bool] = repeat(False)  # For each cycle in which the driver has the choice.
    junk: np.random.Generator | None = None  # For tdata and tlast while tvalid is low.

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("tvalid", "tready", "tlast", "tdata") and isinstance(value, int):
            raise TypeError(f"{name} is a signal, so set {name}.value")
        super().__setattr__(name, value)

    @property
    def beat_bytes(self) -> int:
        return len(self.tdata) // 8

    def set_pauses(self, share: float, run: float, rng: np.random.Generator) -> None:
        """Pause in that share of the cycles, in runs of that mean length."""

        def pauses() -> Iterator[bool]:
            while True:
                paused = bool(rng.random() < share)
                yield from [paused] * int(rng.geometric(1 / run))

        self.pauses, self.junk = pauses(), rng.spawn(1)[0]
