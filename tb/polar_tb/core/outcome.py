"""What a test reports: how much was compared, and the first thing that was wrong."""

import json
import os
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from polar_model.errors import CheckFailed
from polar_model.util.cache import digest

FORMAT = 1
WRONG_INSIDE = "a value inside the decoder is wrong"
_SUMMED = (
    "frames", "nodes", "path_metrics", "partial_sums", "block_vectors", "timed", "excused",
    "unpredicted",
)  # fmt: skip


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
    batch: str | None = None  # The frames since the last reset, likewise, until they are tried.
    repeats: bool | None = None  # Whether the saved frames fail by themselves, once that is known.
    follows: str = ""  # The signature of another failure, which shows this one's cause earlier.

    @property
    def signature(self) -> str:
        """What the failures of one bug share. The field and the node at which it shows vary."""
        if self.follows:
            return self.follows
        if self.field == "progress" or str(self.got).startswith("nothing"):
            return "the decoder hangs"
        if self.field.startswith("cycles"):
            return "the cycle count changed"
        if self.node is not None:
            return WRONG_INSIDE
        if self.field == "sent_payload" or re.fullmatch(r"result\.(?!stall)\w+", self.field):
            return "the result is wrong"
        return self.symptom

    @property
    def symptom(self) -> str:
        """The check that failed, and the kind of node."""
        if self.field == "assertion":
            return "assertion " + str(self.got).split()[0].rpartition(".")[2]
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
class CheckCounts:
    """How much was compared and found equal."""

    frames: int = 0
    nodes: int = 0
    path_metrics: int = 0
    partial_sums: int = 0
    block_vectors: int = 0
    min_cycles: int | None = None
    max_cycles: int | None = None
    timed: int = 0  # Frames whose cycles were compared.
    # The least and the most latency that the ports showed, of frames that waited for no other.
    cycles_by_code: dict[str, list[int]] = field(default_factory=dict)

    excused: int = 0  # Frames whose result is the model's only with other sides of its ties.
    unpredicted: int = 0  # Frames whose result depends on cycles that have moved.
    moved: dict[str, int] = field(default_factory=dict)  # Frames, by how many cycles they moved.

    def add(self, other: "CheckCounts") -> None:
        for name in _SUMMED:
            setattr(self, name, getattr(self, name) + getattr(other, name))
        for change, frames in other.moved.items():
            self.moved[change] = self.moved.get(change, 0) + frames
        self.add_cycles(other.min_cycles)
        self.add_cycles(other.max_cycles)
        for code, cycles in other.cycles_by_code.items():
            seen = *self.cycles_by_code.get(code, ()), *cycles
            self.cycles_by_code[code] = [min(seen), max(seen)]

    def add_cycles(self, cycles: int | None) -> None:
        if cycles is not None:
            self.min_cycles = min(self.min_cycles or cycles, cycles)
            self.max_cycles = max(self.max_cycles or cycles, cycles)

    def __str__(self) -> str:
        blocks = f"{self.block_vectors:,} block vectors"
        if self.block_vectors and not self.frames:
            return blocks
        frames = f"{self.frames:,} frames, {self.nodes:,} nodes, "
        frames += f"{self.path_metrics:,} path metrics, {self.partial_sums:,} partial sums"
        return f"{frames}, {blocks}" if self.block_vectors else frames


@dataclass
class Outcome:
    """It passes only if it ran to its end, compared something and has no failure."""

    finished: bool = False
    tally: CheckCounts = field(default_factory=CheckCounts)
    failures: list[Failure] = field(default_factory=list)
    bins: dict[str, int] = field(default_factory=dict)  # Functional coverage.
    frame_ends: list[int | None] = field(default_factory=list)  # Each one's result, or reset.
    key: str = ""  # A hash of all that the run depended on, once it has been judged.
    format: int = FORMAT
    first_reset: int = 0  # The cycle before which the design holds what it powered up with.
    error: str = ""  # What kept the test from a verdict on the design. It is never a stored result.
    notes: list[str] = field(default_factory=list)  # What its checks measured.

    @property
    def passed(self) -> bool:
        compared = self.tally.frames + self.tally.block_vectors
        return self.finished and compared > 0 and not self.failures and not self.error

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
            data["tally"] = CheckCounts(**data["tally"])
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
