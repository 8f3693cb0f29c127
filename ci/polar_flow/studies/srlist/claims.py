"""The SR-List paper's cycles, losses and sorters."""

from collections.abc import Iterator

from polar_flow.studies.context import StudyContext
from polar_flow.studies.paper import Chip, Claim, Paper, Silicon, listed
from polar_model.nr.config import NrConfig
from polar_tb.decoders.srlist.spec import TOP
from polar_tb.seq_lib import Stimulus

_COUNTED = (
    "Our count includes the input registers, the last commit and the CRC verdict: three cycles "
    "more, and four on the downlink. An SR node with a single sequence skips its sort, and each of "
    "these codes has four."
)
_GATES = "Ours is Yosys's count of transistors, and the paper's an area in a 28 nm library."
_CYCLES = {
    "slowest downlink code with G=432": (NrConfig("dl", 138, 432), "140, 155, 173"),
    "uplink (1024, 512)": (NrConfig("ul", 512, 1024), "325, 355, 395"),
}


def _claims(context: StudyContext) -> Iterator[Claim]:
    for name, (config, published) in _CYCLES.items():
        cycles = listed(_cycles(context, config, size) for size in (2, 4, 8))
        yield Claim(f"cycles at L = 2, 4, 8: {name}", published, cycles, "RTL", _COUNTED)

    config = NrConfig("dl", 140, 432)
    exact = context.reaches("floating point, all forks", config, floating=True, T="7,7,7")
    limited = context.reaches("floating point, T=2,3,3", config, floating=True)
    fixed = context.reaches("fixed point, T=2,3,3", config)
    for cause, loss in ("fork limits", limited - exact), ("fixed point", fixed - limited):
        what = f"loss from {cause}, downlink (432, 140)"
        yield Claim(what, "negligible", f"{loss:.2f} dB", "model")

    for pair in TOP.signoff.area_comparisons:
        ours, full = context.synthesise(pair.ours), context.synthesise(pair.other)
        counts = f"{ours['comparators']} against {full['comparators']} comparators"
        saving = f"{1 - ours['transistors'] / full['transistors']:.0%} less area"
        yield Claim(pair.name, pair.published, f"{counts}, {saving}", "Yosys", _GATES)


def _cycles(context: StudyContext, config: NrConfig, size: int) -> int:
    with context.harness(L=size) as harness:
        [entry] = harness.passing(Stimulus(harness.model, 1, "claims").noisy(config))
    return entry.cycles


PAPER = Paper(
    'Ren et al., "A Sequence Repetition Node-Based Successive Cancellation List Decoder for 5G '
    'Polar Codes: Algorithm and Implementation", 2022',
    _claims,
    "the gains over other authors' decoders, which are not built here.",
    (
        Chip(28, 977, 0.608, 395, Silicon(154.2, 1_464_000, 394)),
        Chip(28, 1414, 0.152, 325, Silicon(143.4, 350_000, 324), {"L": 2}),
        Chip(28, 977, 0.608, 395, None, {"PRESET": "fast"}),
    ),
)
