"""Parameters that every decoder built on the SR-List datapath has."""

from typing import Any

from polar_model.errors import InputError
from polar_tb.core.check_config import CheckConfig
from polar_tb.dut import Parameter, Settings
from polar_tb.dut.spec import LossLimit

_FORKS = "fork limits of R1, SPC and TYPE-III nodes; by default the paper's for L"
FORKS_LEGAL = "three numbers from 1 to 7, such as 2,3,3"
LOSS_LIMIT = LossLimit(
    0.15,
    "The paper's 6-bit LLRs lose about 0.1 dB on a code with heavy repetition, such as (1728, 12). "
    "The other codes lose far less.",
)


def fork_limits(text: str) -> tuple[int, ...]:
    limits = tuple(int(part) for part in text.split(","))
    if len(limits) != 3 or not all(1 <= limit <= 7 for limit in limits):
        raise ValueError(text)
    return limits


def by_kind(prefix: str, limits: tuple[int, ...] | None) -> dict[str, int]:
    """Return the RTL's parameters for three fork limits, or none for the defaults."""
    names = (f"{prefix}{kind}" for kind in ("R1", "Spc", "Type3"))
    return dict(zip(names, limits or (), strict=False))


def widths(settings: Settings) -> dict[str, int]:
    if settings["PM_W"] < settings["LLR_W"]:
        raise InputError(f"PM_W={settings['PM_W']} must be at least LLR_W={settings['LLR_W']}")
    return {"POLAR_LLR_W": settings["LLR_W"], "POLAR_PM_W": settings["PM_W"]}


def checks(settings: Settings, **more: Any) -> CheckConfig:
    """Narrower numbers and other fork limits than the defaults are allowed to lose more."""
    narrow = settings.get("LLR_W", 6) < 6 or settings.get("PM_W", 7) < 7
    return CheckConfig(gap_db=0.25 + 0.75 * narrow + 0.25 * bool(settings.get("T")), **more)


T = Parameter("T", _FORKS, FORKS_LEGAL, None, fork_limits, ends=("1,1,1", "7,7,7"))
LLR_W = Parameter.among("LLR_W", "LLR width in bits", range(4, 9), 6)
PM_W = Parameter.among("PM_W", "path metric width in bits, at least LLR_W", range(4, 13), 7)
