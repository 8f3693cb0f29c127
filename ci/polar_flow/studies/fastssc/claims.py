"""The operation-merging paper's cycles and memory."""

from collections.abc import Iterator

from polar_flow.studies.context import StudyContext
from polar_flow.studies.fastssc.merging import counts, measured, memory_use
from polar_flow.studies.paper import Chip, Claim, Paper, Silicon, listed
from polar_model.fastssc.model import PAPER_CODES
from polar_model.nr.plain import PlainConfig

_FITTED = (
    "The paper states neither the SPC's delay nor node limits that give its totals, so both are "
    "[fitted to them](fastssc.md). The match shows consistency, and is no independent check."
)
_SHORTER = (
    "The result is the message, so the combines after the last leaf are left out, and the SPC "
    "search takes at most 2 cycles where the fitted one takes 4. The input registers and the first "
    "fetch add 2."
)


def _claims(context: StudyContext) -> Iterator[Claim]:
    totals = ("unmerged", "none", "227, 268, 226"), ("merged", "all", "166, 199, 181")
    for name, merges, published in totals:
        model = context.model(MERGES=merges)
        theirs = listed(counts(model, code)[1] for code in PAPER_CODES)
        what = f"{name} cycles, N=1024 with K = 256, 512, 768"
        yield Claim(f"{what}, as the paper counts", published, theirs, "model", _FITTED)
        cycles = listed(measured(context.harness(MERGES=merges)))
        yield Claim("the same with the CRC verdict", published, cycles, "RTL", _SHORTER)

    models = (context.model(PE=128, MERGES=merges) for merges in ("none", "all"))
    plain, merged = (counts(model, PAPER_CODES[0]) for model in models)
    savings = listed((1 - b / a for a, b in zip(plain, merged, strict=True)), ".0%")
    yield Claim("fewer operations and cycles at Pe=128, K=256", "39%, 35%", savings, "model")

    config = PlainConfig(PAPER_CODES[1])
    fixed = context.reaches("Q(6,5,1)", config)
    loss = fixed - context.reaches("floating point", config, floating=True)
    yield Claim("loss from fixed point, K=512", "under 0.03 dB at 1e-4", f"{loss:.2f} dB", "model")
    what = "memory in use with a word for each low stage, and with one for all"
    yield Claim(what, "66%, 99.6%", listed(memory_use(64), ".1%"), "model")


PAPER = Paper(
    'Ercan, Tonnellier, Condo and Gross, "Operation Merging for Hardware Implementations of Fast '
    'Polar Decoders", 2019',
    _claims,
    "power, and the loss at a FER of 1e-4. [fastssc.md](fastssc.md#savings) has each merge alone.",
    (Chip(65, 430, 0.64, 199, Silicon(173.1, 427_000, 189)),),
)
