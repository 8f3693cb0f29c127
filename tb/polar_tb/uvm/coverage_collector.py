"""Turns frames that passed, and resets, into counts of functional coverage bins."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np
from pyuvm import uvm_subscriber

from polar_tb.checking.frame_tracker import TrackedFrame
from polar_tb.core.outcome import Mismatch
from polar_tb.coverage.common import PAUSES
from polar_tb.coverage.observed import ObservedFrame
from polar_tb.uvm.env_config import EnvConfig


class CoverageCollector(uvm_subscriber):
    def build_phase(self) -> None:
        cfg: EnvConfig = self.cdb_get("cfg")
        self.model, self.bins = cfg.model, cfg.outcome.bins
        self.samplers = [(group.name, group.sampler(cfg.model)) for group in cfg.covergroups]
        self.previous: ObservedFrame | None = None
        self.left = 0

    def write(self, entry: TrackedFrame) -> None:
        assert entry.config and entry.llrs and entry.result
        frame, paused = entry.frame, (entry.config.gaps, entry.llrs.gaps, entry.result.stalls)
        seen = ObservedFrame(
            entry.config.data,
            entry.llrs.data,
            np.frombuffer(entry.records, self.model.trace_type),
            entry.result.data,
            tuple(compress(PAUSES, paused)),
            frame.nr,
            frame.must_decode is not None,
            entry.cycles + entry.late,
            entry.llrs.last < self.left,
            entry.overtook,
            self.previous,
            entry.llrs.last,
            entry.llrs.stalls,
        )
        self.previous, self.left = replace(seen, previous=None), entry.result.offered
        for name, sample in self.samplers:
            try:
                self.count(name, sample(seen))
            except Mismatch as illegal:
                failure, got = illegal.failure, f"{name}: {illegal.failure.got}"
                place: dict[str, Any] = {
                    "frame": entry.index,
                    "code": str(frame),
                    "stimulus": frame.line(),
                }
                raise Mismatch(replace(failure, got=got, **place)) from None

    def count(self, group: str, labels: Iterable[str]) -> None:
        for label, times in Counter(labels).items():
            name = f"{group}: {label}"
            self.bins[name] = self.bins.get(name, 0) + times
