"""The unrolled list decoder paper's latencies, gains and areas."""

from collections.abc import Iterator
from typing import Any

from polar_flow.studies.context import StudyContext
from polar_flow.studies.paper import Claim, Paper, listed

_DEPTH = (
    "The paper gives clocks of about 2 ns and no logic depth. Our 80 gates assume 25 ps a gate; "
    "its SC decoder needs about 128. Our larger REP and SPC nodes save 2 to 5 cycles at N=128, and "
    "32 at N=1024. We cannot explain the rest without the paper's register positions."
)
_AREA = (
    "Ours counts transistors, with the queue of results that back-pressure needs, and with "
    "registers placed earliest. The paper's are areas in a 28 nm library, with latches."
)


def _claims(context: StudyContext) -> Iterator[Claim]:
    sc: dict[str, Any] = {"L": 1, "CRC": "none"}
    lists: list[dict[str, Any]] = [{"L": size, "CRC": "crc6"} for size in (2, 4, 8)]
    latencies = listed(_latency(context, one) for one in (sc, *lists))
    what = "latency in cycles, N=128: SC, then L = 2, 4, 8 with CRC6"
    yield Claim(what, "9, 21, 32, 59", latencies, "model", _DEPTH)
    longest = _latency(context, {"N": 1024, "CRC": "crc6"})
    yield Claim("the same for N=1024, L=2", "153", str(longest), "model", _DEPTH)

    def reaches(label: str, chosen: dict[str, Any]) -> float:
        return context.reaches(label, context.model(**chosen).config, **chosen)

    gains = (reaches("SC", sc) - reaches(f"L={one['L']}, CRC6", one) for one in lists)
    what = "gain over SC at L = 2, 4, 8 with CRC6"
    yield Claim(what, "0.3, 0.7, 1.0 dB", f"{listed(gains, '.2f')} dB", "model")
    areas = listed((context.area(**one) / context.area(**sc) for one in lists[:2]), ".1f")
    yield Claim("area over SC's at L = 2, 4 with CRC6", "3.3, 8.0", areas, "Yosys", _AREA)


def _latency(context: StudyContext, chosen: dict[str, Any]) -> int:
    return int(context.model(**chosen).pipeline.stages) + 1


PAPER = Paper(
    'Kestel et al., "A 506 Gbit/s Polar Successive Cancellation List Decoder with CRC", 2020',
    _claims,
    "clock rates and power in silicon; the areas at L=8 and N=1024, and the gains at N=1024 and a "
    "FER of 1e-5, which take hours.",
)
