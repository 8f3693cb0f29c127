"""Draws some cycles of both contexts from the RTL's trace, as SVG."""

from collections.abc import Iterator, Sequence

import numpy as np

from polar_model.decoding.decoder import Decoder
from polar_model.interleaved.schedule import Activity
from polar_tb.checking.frame_tracker import TrackedFrame

CYCLES, _CELL, _LEFT, _ROW = 64, 13, 70, 58
_WAITING = "#ffffff", "waits"
_STYLES = {
    Activity.SCU: ("#4c8fd6", "SCU"),
    Activity.RSU: ("#b28bd9", "RSU"),
    Activity.RSU_EARLY: ("#6f3fa3", "RSU, early"),
    Activity.LOAD: ("#f2c14e", "BNU load"),
    Activity.LOAD_EARLY: ("#b97f00", "load, early"),
    Activity.WAGNER: ("#a5d6a7", "Wagner"),
    Activity.FORK: ("#3f9b6b", "fork"),
    Activity.CUT_FORK: ("#d1242f", "cut by S2"),
    Activity.COMMIT: ("#8a8f98", "commit"),
}


def draw(entries: Sequence[TrackedFrame], model: Decoder) -> str:
    """Show the cycles that follow the tenth frame's first node, when the stream is steady."""
    first, width = entries[10].record_cycles[0], _LEFT + CYCLES * _CELL + 10
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} 185"'
        f' font-family="sans-serif" font-size="10">',
        f'<rect width="{width}" height="185" fill="#fff"/>',
        *(_text(4, 44 + _ROW * context, f"context {context}") for context in (0, 1)),
        *(_text(_LEFT + _CELL * at, 138, f"{at}") for at in range(0, CYCLES, 10)),
        _text(4, 138, "cycle"),
    ]
    for entry in entries:
        records = np.frombuffer(entry.records, model.trace_type)
        for record, cycle in zip(records, entry.record_cycles, strict=True):
            parts += _node(record, cycle - first, model)
    for place, (colour, name) in enumerate([*_STYLES.values(), _WAITING]):
        parts += _cell(_LEFT + 83 * place, 155, colour), _text(_LEFT + 83 * place + 16, 170, name)
    return "\n".join([*parts, "</svg>\n"])


def _node(record: np.void, end: int, model: Decoder) -> Iterator[str]:
    activity = np.trim_zeros(record["activity"]).tolist()
    start, top = end - len(activity), 30 + _ROW * int(record["context"])
    if 0 <= start < CYCLES - 4:
        name = str(model.describe(record)["kind"]).split(",")[0]
        yield _text(_LEFT + _CELL * start, top - 4, name + ")" * name.count("("))
    for at, doing in enumerate(activity, start):
        if 0 <= at < CYCLES:
            yield _cell(_LEFT + _CELL * at, top, _STYLES.get(doing, _WAITING)[0])


def _cell(x: int, y: int, colour: str) -> str:
    return f'<rect x="{x}" y="{y}" width="{_CELL}" height="22" fill="{colour}" stroke="#444"/>'


def _text(x: int, y: int, text: str) -> str:
    return f'<text x="{x}" y="{y}">{text}</text>'
