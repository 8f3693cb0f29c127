"""From the parameters that a user gave to one decoder."""

from collections.abc import Iterator
from functools import lru_cache

from polar_model.arithmetic import Arithmetic
from polar_model.code import PolarCode
from polar_model.crc import crc_named
from polar_model.errors import InputError
from polar_model.formats.frozen_set import doubts, read_frozen
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig
from polar_model.unrolled.generator import tal_vardy, verilog
from polar_model.unrolled.model import Unrolled, check_size
from polar_tb.decoders.unrolled import CODE
from polar_tb.dut import Settings

_5G, _PLAIN = CODE[:3], CODE[3:]

text = lru_cache(maxsize=64)(verilog.write)
_shared = lru_cache(maxsize=64)(Unrolled)  # So that a decoder is unrolled once.


def model(settings: Settings) -> Unrolled:
    rules = Arithmetic.fixed(settings["LLR_W"], settings["PM_W"])
    return _shared(_code(settings), settings["L"], settings["PERIOD"], settings["LARGEST"], rules)


def warnings(settings: Settings) -> Iterator[str]:
    if settings["FROZEN"]:
        yield from doubts(settings["FROZEN"], _code(settings).code)


def _code(settings: Settings) -> Config:
    given = {name for name in _5G + _PLAIN if settings[name] is not None}
    if given & set(_5G):
        if given != set(_5G):
            others = ", ".join(_PLAIN)
            raise InputError(f"a 5G code needs all of LINK, A and G, and none of {others}")
        return NrConfig(*(settings[name] for name in _5G))

    n, name = settings["N"] or 128, settings["CRC"]
    crc = crc_named(name or ("none" if given & {"N", "K", "FROZEN"} else "crc6"))
    check_size(n, settings["L"])
    if "FROZEN" in given:
        if "N" not in given or "DESIGN_SNR" in given:
            raise InputError("FROZEN needs N, and cannot be combined with DESIGN_SNR")
        frozen = read_frozen(settings["FROZEN"], n, settings["FROZEN_AS"] or "list", settings["K"])
        return PlainConfig(PolarCode.plain(n, frozen, crc))
    if "FROZEN_AS" in given:
        raise InputError("FROZEN_AS is the format of the FROZEN file, so it needs FROZEN")
    k = settings["K"] if "K" in given else min(n // 2 + crc.length, n)
    return PlainConfig(tal_vardy.construct(n, k, crc, settings["DESIGN_SNR"] or 0.0))
