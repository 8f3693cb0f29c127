"""The unrolled decoders as the flow sees them. The code is a parameter of the build."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from polar_model.names import CRC_NAMES, LINKS
from polar_tb.tops import Command, Design, Options, Parameter, Planted, Settings, Top, later
from polar_tb.unrolled import CODE

if TYPE_CHECKING:
    from polar_model.unrolled.model import Unrolled

GATE_PS = 25  # What a period in nanoseconds is converted with.


def _period(text: str) -> int:
    if not (match := re.fullmatch(r"([0-9]{1,6})|([0-9]{1,6}(?:\.[0-9]*)?) ?ns", text)):
        raise ValueError(text)
    return int(match[1]) if match[1] else round(float(match[2]) * 1000) // GATE_PS


def _snr(text: str) -> float:
    if not -10 <= float(text) <= 10:
        raise ValueError(text)
    return float(text)


def _list_size(text: str) -> int:
    return 1 << (1, 2, 4, 8).index(1 if text.lower() == "sc" else int(text))


def _design(settings: Settings) -> Design:
    from polar_model.unrolled.verilog import FILE
    from polar_tb.unrolled import request

    model = _model(settings)
    widths = {"POLAR_LLR_W": model.llr_w, "POLAR_PM_W": model.pm_w}
    return Design("unrolled", {}, widths, {FILE: request.text(model)}, str(model))


def _model(settings: Settings) -> Unrolled:
    from polar_tb.unrolled import request

    return request.model(settings)


def _signals(settings: Settings) -> dict[str, list[str]]:
    """Each node has its own hardware, so its kind stands in the name of its group."""
    return {
        f"node {lane}, {node}": [
            f"u_trace_{lane}.{name}" for name in ("valid_o", "frame_i", "pm_i")
        ]
        for lane, node in enumerate(_model(settings).nodes)
    }


_PAPER = [{"L": size, "CRC": crc} for size in "248" for crc in ("crc6", "none")][1:]

TOP = Top(
    name="unrolled",
    folders=("common", "unrolled"),
    parameters=(
        Parameter.named("LINK", "with A and G, a 5G code", LINKS, None),
        Parameter("A", "its payload bits", "a whole number", None, int),
        Parameter("G", "its coded bits", "a whole number", None, int),
        Parameter.among(
            "N", "or else the length; by default 128", (32, 64, 128, 256, 512, 1024), None
        ),
        Parameter(
            "K", "information bits with the CRC; by default N/2 and the CRC", "1 to N", None, int
        ),
        Parameter(
            "DESIGN_SNR", "Es/N0 of their construction; by default 0", "-10 to 10 dB", None, _snr
        ),
        Parameter("FROZEN", "the frozen leaves, in place of K", "a text file", None, str, True),
        Parameter.named("CRC", "by default none, or crc6 if no code is named", CRC_NAMES, None),
        Parameter("L", "list size", "1 or sc, 2, 4, 8", 2, _list_size),
        Parameter(
            "PERIOD",
            "the target clock period",
            f"gates, such as 80, or a time at {GATE_PS} ps a gate, such as 2ns",
            80,
            _period,
        ),
        Parameter.among("LARGEST", "most leaves of a REP or SPC node", (4, 8, 16, 32), 32),
        Parameter.among("LLR_W", "bits of an LLR", range(4, 9), 6),
        Parameter.among("PM_W", "bits of a path metric, at least LLR_W", range(4, 13), 8),
    ),
    design=_design,
    model=_model,
    scenarios=later("polar_tb.unrolled.scenarios", "SCENARIOS"),
    parameter_sets=(
        {"LINK": "ul", "A": "12", "G": "26", "L": "4", "LLR_W": "5", "PM_W": "5"},
        {"LINK": "dl", "A": "12", "G": "54", "L": "2", "LARGEST": "4", "PERIOD": "200"},
        {"LINK": "bch", "A": "32", "G": "864"},
        {"L": "1", "CRC": "none"},
        {"L": "1", "CRC": "crc6"},
        *_PAPER,
        {"N": "1024", "CRC": "crc6"},
    ),
    coverage=later("polar_tb.unrolled.coverage", "GROUPS"),
    self_checks=later("polar_model.unrolled.exactness", "against_oracle"),
    paper=later("polar_tb.unrolled.claims", "PAPER"),
    signals=_signals,
    planted=Planted(
        "unrolled/unrolled_g.sv",
        "left_i[p][j]);",
        "left_i[p][j] ^ (Half == 64));",
        Options(frames=1),
        position=64,
    ),
    commands={
        "generate": Command(
            "write a decoder, its vectors and a testbench into a folder",
            "--out --frames --snr --seed --rtl",
            "polar_tb.unrolled.generate",
        ),
        "characterise": Command(
            "synthesise the kernels, and fit their delay models",
            "--out --rtl",
            "polar_tb.unrolled.characterise",
        ),
    },
    code_parameters=CODE,
    in_flight=4096,
)
