"""What a test reports: how much was compared, and the first thing that was wrong."""

import json
import os
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from polar_model.cache import digest
from polar_model.errors import CheckFailed

FORMAT = 1


@dataclass
class Failure:
    """One failed check. What does not apply to it is None."""

    field: str
    expected: int | str
    got: int | str
    frame: int | None = None  # Counted from 0 in its test.
    code: str | None = None
    node: int | None = None  # Counted from 0 in its frame.
    position: int | None = None
    size: int | None = None
    kind: str | None = None
    path: int | None = None
    element: int | None = None  # The LLR or bit within the field.
    cycle: int | None = None
    test: str = ""
    stimulus: str | None = None  # The frame as a line of a frames file, until it is saved,
    vectors: str | None = None  # and then the file.
    replay: str = ""  # Runs just the frame if there is one, else the test, with waves.
    rerun: str = ""  # Runs the test again.
    trace: str = ""  # Shows the frame's nodes.

    @property
    def signature(self) -> str:
        """What failures with one cause tend to share: the check, and the kind of node."""
        if self.field == "assertion":
            return "assertion " + str(self.got).split()[0].rpartition(".")[2]
        if self.field.startswith("cycles"):
            return "the cycle count changed"
        name = self.field.rpartition(": ")[2]
        return f"{name} in {self.kind.split(',')[0].replace('(', ' ')} nodes" if self.kind else name

    def __str__(self) -> str:
        places = []
        if self.frame is not None:
            places.append(f"frame {self.frame} ({self.code})")
        if self.node is not None:
            places.append(f"node {self.node} ({self.kind}, {self.size} leaves at {self.position})")
        if self.path is not None:
            places.append(f"path {self.path}")
        if self.cycle is not None:
            places.append(f"cycle {self.cycle}")
        name = self.field if self.element is None else f"{self.field}[{self.element}]"
        what = f"{name}: expected {self.expected}, got {self.got}"
        return f"{', '.join(places)}: {what}" if places else what


class Mismatch(CheckFailed, AssertionError):
    """Raised by a check, to stop at the first failure."""

    heading = "FAIL: the RTL differs from the model"

    def __init__(self, failure: Failure) -> None:
        super().__init__(str(failure))
        self.failure = failure

    def __reduce__(self) -> tuple[Any, ...]:
        return Mismatch, (self.failure,)


@dataclass
class Tally:
    """How much was compared and found equal."""

    frames: int = 0
    nodes: int = 0
    path_metrics: int = 0
    partial_sums: int = 0
    block_vectors: int = 0
    min_cycles: int | None = None
    max_cycles: int | None = None
    timed: int = 0  # Frames whose cycles were compared.

    def add(self, other: "Tally") -> None:
        self.frames += other.frames
        self.nodes += other.nodes
        self.path_metrics += other.path_metrics
        self.partial_sums += other.partial_sums
        self.block_vectors += other.block_vectors
        self.timed += other.timed
        self.add_cycles(other.min_cycles)
        self.add_cycles(other.max_cycles)

    def add_cycles(self, cycles: int | None) -> None:
        if cycles is not None:
            self.min_cycles = min(self.min_cycles or cycles, cycles)
            self.max_cycles = max(self.max_cycles or cycles, cycles)

    def __str__(self) -> str:
        blocks = f"{self.block_vectors:,} block vectors"
        if self.block_vectors and not self.frames:
            return blocks
        frames = (
            f"{self.frames:,} frames, {self.nodes:,} nodes, "
            f"{self.path_metrics:,} path metrics, {self.partial_sums:,} partial sums"
        )
        return f"{frames}, {blocks}" if self.block_vectors else frames


@dataclass
class Outcome:
    """It passes only if it ran to its end, compared something and has no failure."""

    finished: bool = False
    tally: Tally = field(default_factory=Tally)
    failures: list[Failure] = field(default_factory=list)
    bins: dict[str, int] = field(default_factory=dict)  # Functional coverage.
    frame_ends: list[int | None] = field(default_factory=list)  # Each one's result, or reset.
    key: str = ""  # A hash of all that the run depended on, once it has been judged.
    format: int = FORMAT

    @property
    def passed(self) -> bool:
        compared = self.tally.frames + self.tally.block_vectors
        return self.finished and compared > 0 and not self.failures

    def save(self, path: Path) -> None:
        data = asdict(self)
        write_json(path, data | {"checksum": digest([json.dumps(data)])})

    @classmethod
    def load(cls, path: Path) -> "Outcome":
        """A missing or damaged file gives an outcome that did not finish."""
        try:
            data = json.loads(path.read_text())
            if data.pop("checksum") != digest([json.dumps(data)]):
                return cls()
            data["tally"] = Tally(**data["tally"])
            data["failures"] = [Failure(**failure) for failure in data["failures"]]
            return cls(**data) if data["format"] == FORMAT else cls()
        except (OSError, ValueError, KeyError, TypeError, AttributeError, RecursionError):
            return cls()


def write_json(path: Path, data: Any) -> None:
    """Write whole or not at all."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_text(json.dumps(data, indent=1) + "\n")
        draft.replace(path)
    except OSError as error:
        draft.unlink(missing_ok=True)
        raise OSError(error.errno, error.strerror, str(path)) from None
