"""A frame's trace as a picture: a column for each side, with its nodes, paths and metrics."""

import re
from pathlib import Path
from typing import Any

from matplotlib import colormaps
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from polar_flow.flows.trace.sides import Side, Survivor, differing, node_count
from polar_model.decoding.decoder import Decoder
from polar_model.protocol import packets
from polar_tb.core.outcome import Failure

_WRONG, _WINNER, _OTHERS = "#d1242f", "#0b5cad", "#9aa0a8"


def draw(
    path: Path, title: str, model: Decoder, sides: list[Side], failure: Failure | None
) -> None:
    count, rows = node_count(sides), 3 if sides[0].has("path_metric") else 1
    figure = Figure((6.5 * len(sides), 1.6 + 2.3 * rows), layout="constrained")
    grid = figure.subplots(rows, len(sides), sharex=True, sharey="row", squeeze=False)
    colours: dict[str, Any] = {}
    wrong = [node for node in range(count) if differing(sides, node)]
    for side, column in zip(sides, grid.T, strict=True):
        _nodes(column[0], model, side, count, colours)
        if rows > 1:
            _paths(column[1], column[2], side, sides[0], count)
        column[0].set_title(side.name)
        column[-1].set_xlabel("node")
        for axes in column:
            for node in () if side is sides[0] else wrong:
                axes.axvspan(node - 0.5, node + 0.5, color=_WRONG, alpha=0.08, linewidth=0)
            if failure and failure.node is not None:
                axes.axvline(failure.node, color=_WRONG, linestyle="--", linewidth=1)
    legend = [Patch(color=colour, label=kind) for kind, colour in colours.items()]
    if legend:
        figure.legend(handles=legend, loc="outside lower center", ncols=10, fontsize="small")
    said = f"\n{str(failure).partition('), ')[2]:.150}" if failure else ""
    figure.suptitle(title + said, fontsize="medium", parse_math=False)
    figure.savefig(path, dpi=90, metadata={"Software": None})


def _nodes(axes: Any, model: Decoder, side: Side, count: int, colours: dict[str, Any]) -> None:
    places = [model.describe(record) for record in side.records[:count]]
    kinds = [re.split("[(,]", str(place["kind"]))[0] for place in places]
    for kind in kinds:
        colours.setdefault(kind, colormaps["tab20"](2 * len(colours) % 20 + len(colours) // 10 % 2))
    sizes, firsts = ([place[key] for place in places] for key in ("size", "position"))
    shades = [colours[kind] for kind in kinds]
    axes.bar(range(len(places)), sizes, 0.9, firsts, color=shades, edgecolor=shades)
    axes.set_ylabel("leaves")


def _paths(slots: Any, metrics: Any, side: Side, expected: Side, count: int) -> None:
    """Join each survivor to its parent. The winner is bold, and what is unexpected is red."""
    edges: list[tuple[int, Survivor, int, Survivor]] = []
    latest: dict[int, tuple[int, dict[int, Survivor]]] = {}  # By attempt.
    for node in range(min(count, len(side.records))):
        if survivors := side.survivors(node):
            before, parents = latest.get(side.attempt(node), (node - 1, {}))
            for one in survivors:
                parent = parents.get(one.parent, Survivor(one.parent, 0, 0))
                edges.append((before, parent, node, one))
            latest[side.attempt(node)] = node, {one.slot: one for one in survivors}

    verdict = packets.result_fields(side.result) if side.result else {}
    tip = latest.get(verdict.get("attempt", -1), (None,))[0], verdict.get("path")
    winning = set()
    for before, parent, node, one in reversed(edges):
        if (node, one.slot) == tip:
            winning.add(tip)
            tip = before, parent.slot

    won = [(node, one.slot) in winning for _, _, node, one in edges]
    wrong = [one not in expected.survivors(node) for _, _, node, one in edges]
    shades = [_WRONG if w else _WINNER if b else _OTHERS for w, b in zip(wrong, won, strict=True)]
    for axes, field in (slots, "slot"), (metrics, "metric"):
        ends = [((a, getattr(p, field)), (b, getattr(s, field))) for a, p, b, s in edges]
        widths = [2.2 if bold else 0.7 for bold in won]
        axes.add_collection(LineCollection(ends, colors=shades, linewidths=widths))
        axes.scatter([x for _, (x, _) in ends], [y for _, (_, y) in ends], 5, shades, zorder=3)
        axes.set_ylabel(field)
        axes.locator_params(integer=True)
