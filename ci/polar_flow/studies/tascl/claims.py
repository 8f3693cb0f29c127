"""The TA-SCL paper's periods, loss, list sizes and memory."""

from collections.abc import Iterator

from polar_flow.studies.context import StudyContext
from polar_flow.studies.paper import Chip, Claim, Paper, Silicon, listed
from polar_flow.studies.tascl.adaptive import mean_sizes
from polar_model.nr.plain import PlainConfig
from polar_model.tascl.model import PAPER_CODES

_DESIGNS = {"D1": "P1", "D2": "P2", "D3": "P3", "D4": "P1", "D5": "P1"}
_SNRS = 1.41, 1.61, 1.81, 2.01, 2.21

_FAST = (
    "The paper's frozen sets are unknown. On ours its eq. 18 gives 203, 189, 54 and 170 for D1 to "
    "D4. Our C_s has no loading time, and has two cycles for the verdict and the next start."
)
_STRONG = "The paper takes D_l from other work. Ours is the SR-List core, which is faster."
_SNR = (
    "The paper's figures fit an Eb/N0 over all 512 bits, CRC included. Ours is over the 488 of the "
    "payload, so it is taken 0.21 dB higher. The frozen sets differ too."
)
_MEMORY = (
    "This D_l stores only every second stage. The rest is larger because D_s keeps f and both g of "
    "each stage, each frame carries the 2,048 bits of its own leaves, and the output buffer is "
    "sized for any code."
)


def _claims(context: StudyContext) -> Iterator[Claim]:
    designs = [(context.model(DESIGN=d).stages, PAPER_CODES[code]) for d, code in _DESIGNS.items()]
    fast = listed(stages.fast_period(code) for stages, code in designs)
    strong = listed(stages.strong_period(code) for stages, code in designs)
    yield Claim("C_s of D1 to D5", "203, 187, 53, 170, 203", fast, "model", _FAST)
    yield Claim("C_l of D1 to D5", "647, 651, 168, 647, 647", strong, "model", _STRONG)
    gains = listed((s.strong_period(code) / s.fast_period(code) for s, code in designs), ".2f")
    yield Claim("speed gain β of D1 to D5", "3.18, 3.48, 3.17, 3.80, 3.18", gains, "model", _STRONG)

    config = PlainConfig(PAPER_CODES["P1"])
    ideal = context.reaches("floating point, no overflow", config, 1e-2, True, INTERVAL=1024)
    loss = context.reaches("D5", config, 1e-2) - ideal
    what = "loss of D5 from overflows and fixed point, at a FER of 1e-2"
    yield Claim(what, "under 0.05 dB", f"{loss:.2f} dB", "model")

    means = (mean_sizes(context.pool, config, snr, 1, 4000) for snr in _SNRS)
    full, simplified = zip(*means, strict=True)
    for name, published, sizes in (
        ("A-SCL", "4.11, 2.49, 1.67, 1.30, 1.13", full),
        ("simplified A-SCL", "18.55, 13.52, 9.06, 5.74, 3.53", simplified),
    ):
        what = f"mean list size of {name}, 1.2 to 2.0 dB"
        yield Claim(what, published, listed(sizes, ".2f"), "model", _SNR)

    bits = context.bits(DESIGN="D1", ZETA=3)
    # One of the ring's five frames is D_l's channel memory.
    total, own = bits["tascl"], bits["tascl.u_strong"] + bits["tascl.u_llr_buffer"] // 5
    measured = f"{own:,} and {total - own:,}: {total / own - 1:.0%} more"
    what = "bits of D_l and of the rest, D1 with `ZETA=3`"
    yield Claim(what, "288,768 and 62,464: 21% more", measured, "Yosys", _MEMORY)


PAPER = Paper(
    'Xia, Fan and Tsui, "High Throughput Polar Decoding Using Two-Staged Adaptive Successive '
    'Cancellation List Decoding", 2019',
    _claims,
    "the throughput and the area of D1 and D4, whose D_l has 32 paths.",
    (Chip(90, 595, 7.67, 203, Silicon(290.7, 2_707_000, 194)),),
)
