"""Turns frames that passed, and resets, into counts of functional coverage bins."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress

import numpy as np
from pyuvm import ConfigDB, uvm_subscriber

from polar_tb.coverage import PAUSES, Seen
from polar_tb.ledger import Entry


class CoverageSampler(uvm_subscriber):
    def build_phase(self) -> None:
        self.model = ConfigDB().get(self, "", "model")
        self.groups = ConfigDB().get(self, "", "groups")
        self.bins: dict[str, int] = ConfigDB().get(self, "", "outcome").bins
        self.previous: Seen | None = None
        self.left = 0

    def write(self, frame: Entry) -> None:
        assert frame.config and frame.llrs and frame.result
        paused = frame.config.gaps, frame.llrs.gaps, frame.result.stalls
        seen = Seen(
            frame.config.data,
            frame.llrs.data,
            np.frombuffer(frame.records, self.model.trace_type),
            frame.result.data,
            tuple(compress(PAUSES, paused)),
            frame.transfer.nr,
            frame.transfer.must_decode is not None,
            frame.cycles + frame.late,
            frame.llrs.last < self.left,
            frame.overtook,
            self.previous,
            frame.llrs.last,
            frame.llrs.stalls,
        )
        self.previous, self.left = replace(seen, previous=None), frame.result.offered
        for group in self.groups:
            if group.sample:
                self.count(group.name, group.sample(self.model, seen))

    def count(self, group: str, labels: Iterable[str]) -> None:
        for label, times in Counter(labels).items():
            name = f"{group}: {label}"
            self.bins[name] = self.bins.get(name, 0) + times
