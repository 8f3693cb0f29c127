"""What `diff` reads of each file. Other keys are ignored; those with defaults may be absent."""

from typing import Annotated, Any

from pydantic import BaseModel, Field, StrictBool, StrictInt

Amount = Annotated[StrictInt | float, Field(ge=0, le=1e300)]


class Span(BaseModel):
    min: StrictInt
    max: StrictInt

    def __str__(self) -> str:
        return str(self.min) if self.min == self.max else f"{self.min} to {self.max}"


class Counts(BaseModel):
    frames: StrictInt = 0
    nodes: StrictInt = 0
    path_metrics: StrictInt = 0
    partial_sums: StrictInt = 0
    block_vectors: StrictInt = 0


class Test(BaseModel):
    name: str
    passed: StrictBool
    build: str = ""
    cycles_by_code: dict[str, Span] = {}


class Failure(BaseModel):
    test: str
    field: str
    expected: int | str
    got: int | str


class Link(BaseModel):
    passed: StrictInt
    failed: StrictInt
    max_cycles: StrictInt | None


class Results(Counts):
    top: str
    passed: StrictBool
    seed: StrictInt
    cycles: dict[str, StrictInt | None]
    failures: list[Failure]
    tests: list[Test] = []
    links: dict[str, Link] = {}
    parameters: dict[str, Any] = {}
    shard: str | None = None
    skipped: str | None = None
    since: str | None = None
    commit: str | None = None
    modified: StrictBool | None = None
    rtl_hash: str | None = None
    check: Any = None
    timing: Any = None
    cycles_by_code: dict[str, Span] = {}
    bins: dict[str, dict[str, StrictInt]] | None = None
    code_coverage: StrictBool | None = None

    @property
    def command(self) -> str:
        return "sweep" if self.links else "regress" if self.shard or self.skipped else "sim"

    @property
    def tops(self) -> list[str]:
        return [*filter(None, self.top.split(","))]


class Block(BaseModel):
    longest_path: Amount
    transistors: Amount
    memory_bits: Amount


class SynthesisedTop(BaseModel):
    problem: str
    yosys: str = ""
    blocks: list[Block] = []  # The first is the whole top.


class Synthesis(BaseModel):
    tops: dict[str, SynthesisedTop]


class Timing(BaseModel):
    top: str
    passed: StrictBool
    parameters: dict[str, Any] = {}
    library: Any = None
    path_fo4: Amount | None
    area_ge: Amount | None


class Item(BaseModel):
    top: str
    name: str
    measured: str
    status: str


class Signoff(BaseModel):
    items: list[Item]
