"""The kernels' delays in gates (section III-D), as fitted by `polardv study characterise`.

The paper's models are quadratic in L and the node's size. These kernels are trees, so their depth
is taken to be linear in the logarithms of their sizes, and in the widths.
"""

import json
from functools import cache
from math import ceil, log2
from pathlib import Path
from typing import Any

from polar_model.errors import InputError
from polar_model.unrolled.netlist import Kernel, Table

FORMAT = 1
FILE = Path(__file__).with_name("delays.json")

_SIZES = {  # The other kernels' delays depend on no size.
    "g": ("Before",),
    "h": ("Middle",),
    "rate0": ("Size",),
    "rep": ("Size",),
    "rate1_spc": ("Size", "Weak"),
    "sorter": ("Count", "Paths"),
    "crc": ("Size", "Before"),
    "select": ("N", "Paths"),
}


def terms(kernel: Kernel, llr_w: int, pm_w: int) -> dict[str, float]:
    """Return what the kernel's delay is a weighted sum of."""
    found = {"1": 1.0, "LLR_W": float(llr_w), "PM_W": float(pm_w)}
    for name in _SIZES.get(kernel.module, ()):
        size, lead = kernel.parameters[name], kernel.parameters.get("Lead", 0)
        assert isinstance(size, int) and isinstance(lead, int)
        found[f"log2 {name}"] = log2(size - lead * (kernel.module == "sorter"))
    if isinstance(flips := kernel.parameters.get("Flips"), Table):
        mended = kernel.parameters["Checked"] == "1'b1"
        found["flips"] = float(max(word.bit_count() for word in flips.values) + mended)
    return found


def delay(kernel: Kernel, llr_w: int, pm_w: int) -> int:
    weights = _fitted()["kernels"][kernel.module]["weights"]
    total = sum(weights[name] * term for name, term in terms(kernel, llr_w, pm_w).items())
    return max(ceil(round(total, 6)), 0)


@cache
def _fitted() -> Any:
    if (fitted := json.loads(FILE.read_text())).get("format") != FORMAT:
        raise InputError(f"{FILE} is not of format {FORMAT}")
    return fitted
