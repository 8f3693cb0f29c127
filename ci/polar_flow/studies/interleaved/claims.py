"""The frame-interleaving paper's cycles, gains, losses and area."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from polar_flow.studies.context import StudyContext
from polar_flow.studies.interleaved.interleaving import CODES, stream
from polar_flow.studies.paper import Chip, Claim, Paper, Silicon, listed

_SCHEDULE = (
    "With `MODE=1`. A commit holds neither unit, the SCU is shared cycle by cycle, and stage 8 is "
    "stored. So the other context is ready sooner, and S2 cuts more forks than in the paper: fewer "
    "cycles, and more errors. `LEAST=1,2,2` gives that margin back."
)
_GRAPHS = "With `S2=0`. The graphs are our own choice for each code."


def _claims(context: StudyContext) -> Iterator[Claim]:
    both = "downlink (432, 140), uplink (1024, 512)"
    builds = (4, "1,1,2", "76, 188"), (8, "1,1,2", "87, 212"), (8, "1,2,2", "87, 212")
    for size, least, published in builds:
        with context.harness(L=size, LEAST=least, MODE=1) as harness:
            cycles = listed((stream(harness, nr).cycles for nr in CODES), ".1f")
        what = f"cycles a frame at L={size}, `LEAST={least}`: {both}"
        yield Claim(what, published, cycles, "RTL", _SCHEDULE)

    def shifts(label: str, **chosen: Any) -> list[float]:
        plain = partial(context.reaches, "one graph, no S2", MODE=1, S2=0)
        return [plain(nr) - context.reaches(label, nr, **chosen) for nr in CODES]

    gains = listed(shifts("8 graphs", MODE=3, S2=0), ".2f")
    yield Claim("gain of 8 graphs, same codes", "0.28, 0.18 dB", f"{gains} dB", "model", _GRAPHS)
    for least in "1,1,2", "1,2,2":
        moved = shifts(f"S2, LEAST={least}", MODE=1, LEAST=least)
        losses = listed((-gain for gain in moved), ".2f")
        what = f"loss from S2 with `LEAST={least}`, same codes"
        yield Claim(what, "under 0.15 dB", f"{losses} dB", "model", _SCHEDULE)

    ours, srlist = context.timing(), context.timing("srlist")
    ratios = (ours[name] / srlist[name] for name in ("path_fo4", "area_ge"))
    yield Claim(
        "clock period and area over srlist's", "1.01, 1.38", listed(ratios, ".3f"), "osu018"
    )


PAPER = Paper(
    'Ren et al., "A Node-Based Polar List Decoder with Frame Interleaving and Ensemble Decoding '
    'Support", 2024',
    _claims,
    "power, and the worst case with 8 graphs. "
    "[interleaved.md](interleaved.md#schedule) has what each step gains.",
    (Chip(28, 965, 0.838, 212, Silicon(186.5, 2_021_000, 188)),),
)
