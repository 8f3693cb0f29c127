"""The section of the claims page that sets our paths and areas beside the papers' chips."""

from collections.abc import Iterator, Sequence

from polar_flow.studies.context import StudyContext
from polar_flow.studies.paper import Chip, Paper, Silicon
from polar_model.nr.config import NrConfig
from polar_tb.seq_lib import Stimulus

CODE = NrConfig("ul", 512, 1024)
_SETTLING, _COUNTED = 20, 200  # Frames.

_PREFACE = """\
## Time and area

Our figures are from [`make timing`](timing.md) on the library osu018; that page explains FO4 and
GE. A frame's cycles are its share of a stream of uplink (1024, 512) without noise, and its time is
those cycles times the longest path. Throughput per gate is in coded bits per 1,000 FO4 and million
GE. A figure before an arrow is the one that was recorded for commit 8cb0b28.

| top | longest path, FO4 | area, kGE | cycles a frame | time a frame, FO4 | throughput per gate |
|---|---|---|---|---|---|"""
_PAPERS = """
The papers' figures are for other processes, and some are for other frozen sets than those of 5G.
Only an assumed FO4 converts them to ours, as in [timing.md](timing.md#the-shipped-decoders).

| the paper of | process, nm | MHz | mm² | cycles a frame | time a frame, ns | coded Gb/s per mm² |
|---|---|---|---|---|---|---|"""


def section(papers: Sequence[tuple[StudyContext, Paper]]) -> str:
    chips = [(context, chip) for context, paper in papers for chip in paper.chips]
    ours = (_row(_name(context, chip), _ours(context, chip)) for context, chip in chips)
    theirs = (_row(_name(c, chip), _theirs(chip)) for c, chip in chips if chip.before)
    return "\n".join([_PREFACE, *ours, _PAPERS, *theirs, ""]) if chips else ""


def measure(context: StudyContext, **chosen: object) -> Silicon:
    found = context.timing("", **chosen)
    with context.harness(**chosen) as harness:
        make, count = Stimulus(harness.model, 1, "silicon"), _SETTLING + _COUNTED + _SETTLING
        frames = [make.noisy(CODE, 100)[0] for _ in range(count)]
        ends = sorted(one.result.last for one in harness.passing(frames, count) if one.result)
    cycles = (ends[_SETTLING + _COUNTED] - ends[_SETTLING]) / _COUNTED
    return Silicon(found["path_fo4"], found["area_ge"], cycles)


def _ours(context: StudyContext, chip: Chip) -> Iterator[str]:
    now = _cells(measure(context, **chip.chosen))
    return map(" → ".join, zip(_cells(chip.before), now, strict=True)) if chip.before else now


def _cells(one: Silicon) -> Iterator[str]:
    time = one.cycles * one.path_fo4
    yield from (f"{one.path_fo4:.1f}", f"{one.area_ge / 1000:,.0f}", f"{one.cycles:g}")
    yield from (f"{time:,.0f}", f"{CODE.g / (time / 1e3) / (one.area_ge / 1e6):.1f}")


def _theirs(chip: Chip) -> Iterator[str]:
    ns = 1000 * chip.cycles / chip.mhz
    yield from map(str, (chip.process_nm, chip.mhz, chip.mm2, chip.cycles))
    yield from (f"{ns:.0f}", f"{CODE.g / ns / chip.mm2:.2f}")


def _name(context: StudyContext, chip: Chip) -> str:
    return " ".join([context.dut.name, *(f"`{k}={v}`" for k, v in chip.chosen.items())])


def _row(name: str, cells: Iterator[str]) -> str:
    return f"| {' | '.join([name, *cells])} |"
