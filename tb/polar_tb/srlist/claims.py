"""The SR-List paper's cycles, losses and sorters."""

from collections.abc import Iterator

from polar_model.nr.config import NrConfig
from polar_tb.claims import Claim, Paper, listed
from polar_tb.lab import Lab
from polar_tb.srlist.declaration import TOP
from polar_tb.stimulus import Stimulus

_COUNTED = (
    "Our count includes the last commit and the CRC verdict, two cycles more. An SR node with a "
    "single sequence skips its sort, and each of these codes has four."
)
_GATES = "Ours is Yosys's count of transistors, and the paper's an area in a 28 nm library."
_CYCLES = {
    "slowest downlink code with G=432": (NrConfig("dl", 138, 432), "140, 155, 173"),
    "uplink (1024, 512)": (NrConfig("ul", 512, 1024), "325, 355, 395"),
}


def _claims(lab: Lab) -> Iterator[Claim]:
    for name, (config, published) in _CYCLES.items():
        cycles = listed(_cycles(lab, config, size) for size in (2, 4, 8))
        yield Claim(f"cycles at L = 2, 4, 8: {name}", published, cycles, "RTL", _COUNTED)

    config = NrConfig("dl", 140, 432)
    exact = lab.reaches("floating point, all forks", config, floating=True, T="7,7,7")
    limited = lab.reaches("floating point, T=2,3,3", config, floating=True)
    fixed = lab.reaches("fixed point, T=2,3,3", config)
    for cause, loss in ("fork limits", limited - exact), ("fixed point", fixed - limited):
        yield Claim(
            f"loss from {cause}, downlink (432, 140)", "negligible", f"{loss:.2f} dB", "model"
        )

    for pair in TOP.rivals:
        ours, full = lab.synthesise(pair.ours), lab.synthesise(pair.other)
        counts = f"{ours['comparators']} against {full['comparators']} comparators"
        saving = f"{1 - ours['transistors'] / full['transistors']:.0%} less area"
        yield Claim(pair.name, pair.published, f"{counts}, {saving}", "Yosys", _GATES)


def _cycles(lab: Lab, config: NrConfig, size: int) -> int:
    with lab.harness(L=size) as harness:
        [entry] = harness.passing(Stimulus(harness.model, 1, "claims").noisy(config))
    return entry.cycles


PAPER = Paper(
    'Ren et al., "A Sequence Repetition Node-Based Successive Cancellation List Decoder for 5G '
    'Polar Codes: Algorithm and Implementation", 2022',
    _claims,
    "clock rates and areas in silicon, and the gains over other authors' decoders, which are not "
    "built here.",
)
