"""One decoder on one code, and its counts of errors: made by the workers, and kept on disk."""

import time
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from polar_flow import fingerprint, stored
from polar_flow.build import Build
from polar_flow.console import progress
from polar_model import error_rate, ports
from polar_model.arithmetic import FLOATING
from polar_model.cache import digest
from polar_model.decoder import Decoded
from polar_model.error_rate import Point, Signal
from polar_model.plain import Config
from polar_tb import paths
from polar_tb.catalogue import load_top
from polar_tb.native.harness import Harness
from polar_tb.transfer import Transfer

MAX_FRAMES = 10_000_000
_SAVE_SECONDS = 2


@dataclass(frozen=True)
class Trial:
    top_name: str
    config: Config
    chosen: dict[str, str] = field(default_factory=dict)
    engine: str = "fixed"  # Or "floating", or "rtl".
    signal: Signal = Signal.FRAMES
    seed: int = 1
    scale: float | None = None  # Quantiser steps in one unit of true LLR, if not the code's own.
    rtl: Path | None = None

    @property
    def model(self) -> Any:
        top = load_top(self.top_name)
        model: Any = top.model(top.settings(self.chosen))
        return replace(model, arithmetic=FLOATING) if self.engine == "floating" else model

    @property
    def build(self) -> Build:
        top = load_top(self.top_name)
        return Build.chosen(top, self.chosen, self.rtl or paths.RTL, fast=True)

    def errors(self, snr_db: float, chunk: int) -> int:
        model = self.model
        sent, llrs = error_rate.draw(self.config, snr_db, self.seed, chunk, self.signal)
        llrs = llrs * (self.scale or model.arithmetic.steps_for(self.config.k, self.config.n))
        decode = self._on_the_rtl if self.engine == "rtl" else model.decode_stream
        return error_rate.frames_wrong(decode(self.config.code, llrs), sent, self.signal)

    def _on_the_rtl(self, code: Any, llrs: Any) -> list[Decoded]:
        """The results are the RTL's. Each is also held against the model."""
        model, decoded = self.model, []
        config, quantised = model.configure(code), model.arithmetic.quantise(llrs)
        transfers = [Transfer(config, ports.pack_llrs(row)) for row in quantised]
        with Harness(self.build.ensure() / "native", model) as harness:
            for entry in harness.passing(transfers, batch=len(transfers)):
                assert entry.result
                fields, payload = ports.unpack_result(entry.result.data)
                decoded.append(Decoded(payload, bool(fields["crc_ok"]), 0, 0, 0))
        return decoded


class Missing(Exception):
    """A count is not stored, and there is no pool to make it."""


class Counter:
    """Measures points. What is stored under `folder` is not simulated again."""

    def __init__(self, pool: Executor | None, folder: Path) -> None:
        self.pool, self.folder = pool, folder / "counts"

    def point(self, trial: Trial, snr_db: float, errors: float, frames: float = 0) -> Point:
        point, limit = Point(snr_db), frames or MAX_FRAMES
        unit, total = ("error", int(errors)) if errors < limit else ("frame", int(limit))
        with closing(self._counts(trial, snr_db)) as counts, progress(total, unit) as bar:
            for point in error_rate.measure(counts, snr_db, errors, limit):
                done = point.frame_errors if unit == "error" else point.frames
                bar.update(min(done, total) - bar.n)
        return point

    def _counts(self, trial: Trial, snr_db: float) -> Any:
        key = _key(trial, snr_db)
        path = self.folder / f"{trial.top_name}-{key}.json"
        counts: list[int] = stored.load(path, key) or []
        yield from counts.copy()
        if not self.pool:
            raise Missing
        if trial.engine == "rtl":
            trial.build.ensure()
        saved = time.monotonic()
        fresh = error_rate.in_turn(self.pool, partial(trial.errors, snr_db), len(counts))
        try:
            for count in fresh:
                counts.append(count)
                if time.monotonic() > saved + _SAVE_SECONDS:
                    stored.save(path, key, counts)
                    saved = time.monotonic()
                yield count
        finally:
            fresh.close()
            stored.save(path, key, counts)


def _key(trial: Trial, snr_db: float) -> str:
    top = load_top(trial.top_name)
    sources: list[object] = [fingerprint.model_sources(top), Path(__file__)]
    if trial.engine == "rtl":
        sources += [
            fingerprint.sweep_sources(top, trial.build.rtl),
            fingerprint.simulator(trial.build),
        ]
    return digest([*sources, replace(trial, rtl=None, chosen={}), trial.model, snr_db])
