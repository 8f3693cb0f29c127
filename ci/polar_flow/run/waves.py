"""A signal list for GTKWave, with a marker in the cycle of the first failure."""

import re
import shlex
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from polar_flow.run.replay import short
from polar_flow.run.runners import WAVES
from polar_tb.core.outcome import Outcome
from polar_tb.core.streams import STREAM_SIGNALS
from polar_tb.core.verilator import PERIOD
from polar_tb.dut import Job

SIGNALS = "waves.gtkw"
_BEFORE = 20  # Cycles shown before the marker.
_COMMENT, _HEXADECIMAL, _DECIMAL, _ENUM = "@200", "@22", "@24", "@100000028"
_PORTS = [signal.name for signal in STREAM_SIGNALS]


def prepare(job: Job, outcome: Outcome) -> str:
    """Write the list beside the job's waves, and return how to open them."""
    waves, signals = Path(job.folder) / WAVES, Path(job.folder) / SIGNALS
    if job.block or job.parent_design or not (recorded := _recorded(waves)):
        return f"waves of {job.test}: {short(waves if waves.exists() else job.folder)}"
    cycle = next((failure.cycle for failure in outcome.failures), None)
    time = (cycle or 0) * PERIOD  # Half a cycle before the rising edge that ends it.
    start = max(time - _BEFORE * PERIOD, 0)
    lines = ["[size] 1400 900", "[sst_expanded] 0", f"[timestart] {start}"]
    lines += ["[signals_width] 280", f"*-13.5 {time or -1}", *_signals(job, recorded)]
    signals.write_text("\n".join(lines) + "\n")
    marked = f", marked in cycle {cycle}, at {time // 1000} ns" * bool(cycle)
    command = shlex.join(["gtkwave", *(str(short(path)) for path in (waves, signals))])
    return f"waves of {job.test}{marked}: {command}"


def _recorded(waves: Path) -> list[Any]:
    from pywellen import Waveform

    try:
        return list(Waveform(str(waves)).all_vars())
    except (RuntimeError, OSError):  # A simulator that crashed has not finished the file.
        return []


def _signals(job: Job, recorded: list[Any]) -> Iterator[str]:
    """The name of a struct or an array stands for all of its parts."""
    own = job.dut.spec.rtl.signals(job.dut.settings)
    groups = {"clock": ["clk_i", "rst_ni"], **own, "ports": _PORTS}
    by_name = {variable.full_name: variable for variable in recorded}
    for title, names in groups.items():
        yield from (_COMMENT, f"-{title}")
        for name in (f"{job.build_config.module}.{name}" for name in names):
            for part in sorted((n for n in by_name if f"{n}.".startswith(f"{name}.")), key=_order):
                width = by_name[part].bitwidth
                number = _HEXADECIMAL if width > 16 else _DECIMAL
                yield _ENUM if by_name[part].enum_type else number
                # GTKWave repeats an array's name before the index of a plain element.
                whole = re.sub(r"(\w+)\.(\[\d+\])$", r"\1.\1\2", part)
                label = name.rpartition(".")[2] + part.removeprefix(name).replace(".[", "[")
                yield f"+{{{label}}} {whole}" + f"[{width - 1}:0]" * (width > 1)


def _order(name: str) -> list[int]:
    return [int(index) for index in re.findall(r"\[(\d+)\]", name)]
