"""One simulator run, described fully enough to repeat it."""

import json
import os
from dataclasses import asdict, dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from polar_tb.catalogue import load_top
from polar_tb.tops import Design, Options, Settings, Top

JOB_VARIABLE = "POLARDV_JOB"  # Hands the job to the simulator process, as JSON.


@dataclass(frozen=True)
class Job:
    """A test of one top or of one of its blocks."""

    top_name: str
    chosen: dict[str, str]  # The parameters that were set.
    test: str
    seed: int
    folder: str  # Its own, for the log, the outcome and waves.
    rtl: str | None = None  # Another copy of the RTL.
    waves: bool = False
    options: Options = field(default_factory=Options)
    coverage: bool = False  # Of the code; functional coverage is always sampled.
    faults: tuple[int, ...] = ()  # Of a build that has switches for them; it runs once for each.

    @property
    def top(self) -> Top:
        return load_top(self.top_name)

    @cached_property
    def settings(self) -> Settings:
        return self.top.settings(self.chosen)

    @property
    def is_block(self) -> bool:
        return self.test in self.top.blocks

    @property
    def design(self) -> Design:
        return (self.top.blocks[self.test] if self.is_block else self.top).design(self.settings)

    @property
    def name(self) -> str:
        return Path(self.folder).name

    @property
    def outcome_file(self) -> Path:
        return Path(self.folder) / "outcome.json"

    def heartbeat(self) -> None:
        """Show the launcher that simulated time still moves."""
        os.utime(self.folder)

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Job":
        data: dict[str, Any] = json.loads(text)
        data["options"] = Options(**data["options"])
        data["faults"] = tuple(data["faults"])
        return cls(**data)
