"""One decoder on one code, and its counts of errors: made by the workers, and kept on disk."""

import time
from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from polar_flow.run import Scheduler, fingerprint, replay, result_cache
from polar_flow.tools import Build, harness_of
from polar_flow.util import progress
from polar_model.arithmetic import FLOATING
from polar_model.channel import BPSK_AWGN, Channel
from polar_model.decoding import error_rate, host, stock
from polar_model.decoding.decoder import Decoded
from polar_model.decoding.error_rate import Point, Signal
from polar_model.nr.plain import Config
from polar_model.protocol import packets
from polar_model.util.arrays import Reals
from polar_model.util.cache import digest
from polar_tb.core.outcome import CheckCounts
from polar_tb.dut import Dut
from polar_tb.seq_lib import Stimulus

MAX_FRAMES = 10_000_000
_SAVE_SECONDS = 2


@dataclass(frozen=True)
class Trial:
    dut: Dut
    config: Config
    engine: str = "fixed"  # Or "floating", "rtl", or "reference" for the reference list decoder.
    signal: Signal = Signal.FRAMES
    seed: int = 1
    scale: float | None = None  # Quantiser steps in one unit of true LLR, if not the code's own.
    over: Channel = BPSK_AWGN

    @property
    def model(self) -> Any:
        model = self.dut.model
        if self.engine == "reference":
            return stock.reference(model.list_size, self.dut.checks.crc_aided)
        return replace(model, arithmetic=FLOATING) if self.engine == "floating" else model

    def errors(self, snr_db: float, chunk: int) -> int:
        return self.counts(snr_db, chunk)[0]

    def counts(self, snr_db: float, chunk: int) -> tuple[int, int]:
        """Return a chunk's errors, and how many of the RTL's results were excused by a tie."""
        model, config, tally = self.model, self.config, CheckCounts()
        frames = config, snr_db, self.seed, chunk, self.signal, self.over
        steps = self.scale or model.arithmetic.steps_for(config.k, config.n)
        if self.engine == "rtl" or (self.engine == "fixed" and host.recovering(model)):
            sent, heard = error_rate.send(*frames)
            received = chain.from_iterable(heard)
            rows = (row for one in received for row in host.port_llrs(model, config, one, steps))
            decoded = (
                self._on_the_rtl(tally, rows) if self.engine == "rtl" else self._recovered(rows)
            )
        else:
            sent, llrs = error_rate.draw(*frames)
            llrs *= steps
            decoded = model.decode_stream(config.code, llrs)
        return error_rate.frames_wrong(decoded, sent, self.signal), tally.excused

    def _recovered(self, rows: Iterable[Reals]) -> list[Decoded]:
        """Decode with a model that recovers the rate itself."""
        model = self.model
        llrs = np.concatenate([model.recover(self.config, row) for row in rows])
        return [*model.decode_stream(self.config.code, llrs)]

    def _on_the_rtl(self, tally: CheckCounts, rows: Iterable[Reals]) -> list[Decoded]:
        """The results are the RTL's, by segment. Each is also checked, as deeply as in any test."""
        make, decoded = Stimulus(self.model, self.seed, "fer"), []
        frames = [make.on_the_port(self.config, row) for row in rows]
        with harness_of(self.dut, fast=True) as harness:
            for entry in harness.passing(frames, batch=len(frames)):
                assert entry.result
                tally.excused += entry.tally.excused
                fields, payload = packets.unpack_result(entry.result.data)
                parts = self.config.split(payload) if entry.frame.whole else [payload]
                decoded += [Decoded(part, bool(fields["crc_ok"]), 0, 0, 0) for part in parts]
        return decoded


class Missing(Exception):
    """A count is not stored, and there is no pool to make it."""


class ErrorCounter:
    """Measures points. What is stored under `folder` is not simulated again."""

    def __init__(self, pool: Executor | None, folder: Path) -> None:
        self.pool, self.folder = pool, folder / "counts"
        self.excused: dict[tuple[str, int], int] = {}  # By point and chunk, of the RTL's frames.

    def point(self, trial: Trial, snr_db: float, errors: float, frames: float = 0) -> Point:
        point, limit = Point(snr_db), frames or MAX_FRAMES
        unit, total = ("error", int(errors)) if errors < limit else ("frame", int(limit))
        saving = replay.saving(trial.dut, "fer", trial.seed, self.folder.parent, fast=True)
        with saving, closing(self._counts(trial, snr_db)) as counts, progress(total, unit) as bar:
            for point in error_rate.measure(counts, snr_db, errors, limit):
                done = point.frame_errors if unit == "error" else point.frames
                bar.update(min(done, total) - bar.n)
        return point

    def by_chunk(self, trial: Trial, snr_db: float, frames: int) -> list[int]:
        """Return the errors of each chunk among the first `frames` frames."""
        with closing(self._counts(trial, snr_db)) as counts:
            return list(islice(counts, frames // error_rate.CHUNK))

    def _counts(self, trial: Trial, snr_db: float) -> Any:
        key = _key(trial, snr_db)
        with closing(self._chunks(trial, snr_db, key)) as chunks:
            for index, (errors, excused) in enumerate(chunks):
                if trial.engine == "rtl":
                    self.excused[key, index] = excused
                yield errors

    def _chunks(self, trial: Trial, snr_db: float, key: str) -> Any:
        path = self.folder / f"{trial.dut.name}-{key}.json"
        counts: list[tuple[int, int]] = result_cache.load(path, key) or []
        yield from counts.copy()
        if not self.pool:
            raise Missing
        if trial.engine == "rtl" and isinstance(self.pool, Scheduler):
            self.pool.prepare(Build.of(trial.dut, fast=True).ensure)
        saved = time.monotonic()
        fresh = error_rate.in_turn(self.pool, partial(trial.counts, snr_db), len(counts))
        try:
            for count in fresh:
                counts.append(count)
                if time.monotonic() > saved + _SAVE_SECONDS:
                    result_cache.save(path, key, counts)
                    saved = time.monotonic()
                yield count
        finally:
            fresh.close()
            result_cache.save(path, key, counts)


def _key(trial: Trial, snr_db: float) -> str:
    dut = trial.dut
    sources: list[object] = [fingerprint.model_sources(dut.spec)]
    if trial.engine == "rtl":
        sources += fingerprint.design_sources(dut), fingerprint.simulator(Build.of(dut, fast=True))
    return digest([*sources, replace(trial, dut=Dut(dut.name)), trial.model, snr_db])
