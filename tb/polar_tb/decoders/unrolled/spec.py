"""The unrolled decoders as the flow sees them. The code is a parameter of the build."""

import re
from pathlib import Path

from polar_model.util.names import CRC_NAMES, FROZEN_FORMS, LINKS
from polar_tb.core.options import StimulusOptions
from polar_tb.decoders.unrolled import CODE
from polar_tb.dut import BuildConfig, DutSpec, Parameter, Settings
from polar_tb.dut.spec import Budget, InjectedBug, RtlSpec, SignoffSpec, TbSpec, against, lazy

GATE_PS = 25  # What a period in nanoseconds is converted with.

_model = lazy("polar_tb.decoders.unrolled.request", "model")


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


def _build_config(settings: Settings) -> BuildConfig:
    from polar_model.unrolled.generator.verilog import FILE
    from polar_tb.decoders.unrolled import request

    model = _model(settings)
    widths = {"POLAR_LLR_W": model.llr_w, "POLAR_PM_W": model.pm_w}
    return BuildConfig("unrolled", {}, widths, {FILE: request.text(model)}, str(model))


def _signals(settings: Settings) -> dict[str, list[str]]:
    """Each node has its own hardware, so its kind stands in the name of its group."""
    names, lanes = ("valid_o", "frame_i", "pm_i"), enumerate(_model(settings).nodes)
    return {f"node {n}, {node}": [f"u_trace_{n}.{name}" for name in names] for n, node in lanes}


_PAPER = [{"L": size, "CRC": crc} for size in "248" for crc in ("crc6", "none")][1:]
_LENGTHS = 32, 64, 128, 256, 512, 1024
_K_MEANING = "information bits with the CRC; by default N/2 and the CRC"
_SNRS = "-10 to 10 dB"
_PERIODS = f"gates, such as 80, or a time at {GATE_PS} ps a gate, such as 2ns"
# Only a code that ends with a large repetition node gives a winner with a metric of over 8 bits.
_REPETITIONS = str(Path(__file__).with_name("repetitions.txt"))
_PARAMETERS = (
    Parameter.named("LINK", "with A and G, a 5G code", LINKS, None),
    Parameter("A", "its payload bits", "a whole number", None, int),
    Parameter("G", "its coded bits", "a whole number", None, int),
    Parameter.among("N", "or else the length; by default 128", _LENGTHS, None),
    Parameter("K", _K_MEANING, "1 to N", None, int, ends=("1",)),  # The greatest is N.
    Parameter(
        "DESIGN_SNR",
        "Es/N0 of their construction; by default 0",
        _SNRS,
        None,
        _snr,
        ends=("-10", "10"),
    ),
    Parameter("FROZEN", "the frozen leaves, in place of K", "a file", None, str, True),
    Parameter.named("FROZEN_AS", "what that file holds; by default list", FROZEN_FORMS, None),
    Parameter.named("CRC", "by default none, or crc6 if no code is named", CRC_NAMES, None),
    Parameter("L", "list size", "1 or sc, 2, 4, 8", 2, _list_size, ends=("1", "8")),
    Parameter("PERIOD", "the target clock period", _PERIODS, 80, _period, ends=("999999",)),
    Parameter.among("LARGEST", "most leaves of a REP or SPC node", (4, 8, 16, 32), 32),
    Parameter.among("LLR_W", "bits of an LLR", range(4, 9), 6),
    Parameter.among("PM_W", "bits of a path metric, at least LLR_W", range(4, 13), 8),
)
_SMALLEST = {"N": "32", "K": "1", "DESIGN_SNR": "-10", "LLR_W": "4", "PM_W": "4"}
_LARGEST = {"N": "1024", "CRC": "crc6"}

TOP = DutSpec(
    name="unrolled",
    rtl=RtlSpec(
        folders=("common", "unrolled"),
        parameters=_PARAMETERS,
        build_config=_build_config,
        warnings=lazy("polar_tb.decoders.unrolled.request", "warnings"),
        parameter_sets=(
            {"LINK": "ul", "A": "12", "G": "26", "L": "4", "LLR_W": "5", "PM_W": "5"},
            {"LINK": "dl", "A": "12", "G": "54", "L": "2", "LARGEST": "4", "PERIOD": "200"},
            {"LINK": "bch", "A": "32", "G": "864"},
            {"L": "1", "CRC": "none"},
            {"L": "1", "CRC": "crc6"},
            *_PAPER,
            _LARGEST,
            {"N": "32", "K": "20", "CRC": "crc8"},
            {"N": "64", "CRC": "crc11", "LLR_W": "8", "PM_W": "12"},
            {"N": "256", "K": "40", "CRC": "crc6", "LLR_W": "8", "PM_W": "8"},
            {"N": "512", "CRC": "crc6", "LARGEST": "4", "PERIOD": "50"},
            {"LINK": "ul", "A": "16", "G": "64"},
            {"N": "128", "FROZEN": _REPETITIONS, "CRC": "crc6", "LLR_W": "8", "PM_W": "12"},
            _SMALLEST,
            {"N": "32", "K": "32", "CRC": "crc16", "DESIGN_SNR": "10", "PERIOD": "999999"},
        ),
        coverage_sets=(_SMALLEST, _LARGEST),
        chip_sets=2,  # Uplink has parity-check bits, and downlink an RNTI.
        code_parameters=CODE,
        signals=_signals,
    ),
    model=_model,
    tb=TbSpec(
        scenarios=lazy("polar_tb.decoders.unrolled.sequences", "SCENARIOS"),
        covergroups=lazy("polar_tb.decoders.unrolled.covergroups", "GROUPS"),
        in_flight=4096,
    ),
    signoff=SignoffSpec(
        self_checks=lazy("polar_model.unrolled.self_check", "against_oracle"),
        reference=against("polar_model.reference.unrolled"),
        injected_bug=InjectedBug(
            "unrolled/unrolled_g.sv",
            "left_i[p][j]);",
            "left_i[p][j] ^ (Half == 64));",
            StimulusOptions(frames=1),
            position=64,
        ),
        budgets=(Budget(80, 218_000),),
    ),
)
