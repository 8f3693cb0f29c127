"""Talks to `bench.sv` on Icarus, in four states."""

import contextlib
import select
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import IO, Self, cast

from polar_model.errors import InputError
from polar_tb.core.verilator import timeout_seconds
from polar_tb.harness.pin_level.host import Levels

BENCH = Path(__file__).with_name("bench.sv")

_INPUTS = (
    "rst_ni", "res_tready_i", "cfg_tvalid_i", "cfg_tlast_i", "cfg_tdata_i",
    "llr_tvalid_i", "llr_tlast_i", "llr_tdata_i",
)  # fmt: skip
_OUTPUTS = "cfg_tready_o", "llr_tready_o", "res_tvalid_o", "res_tlast_o", "res_tdata_o"


class Icarus:
    """One simulator, in which every register starts unknown. Use it as a context manager."""

    def __init__(self, command: Sequence[str | Path]) -> None:
        self._timeout, pipe = timeout_seconds(), subprocess.PIPE
        self._process = subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, bufsize=1)
        self._requests = cast(IO[str], self._process.stdin)
        self._replies = cast(IO[str], self._process.stdout)

    def __enter__(self) -> Self:
        cfg, llr = map(int, self._reply())
        self.widths = {"cfg_tdata_i": cfg, "llr_tdata_i": llr}
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        with contextlib.suppress(BrokenPipeError):
            self._process.communicate()

    def cycle(self, inputs: Levels) -> Levels:
        with contextlib.suppress(BrokenPipeError):
            print("".join(inputs[port] for port in _INPUTS), file=self._requests)
        return dict(zip(_OUTPUTS, self._reply(), strict=True))

    def _reply(self) -> list[str]:
        ready = select.select([self._replies], [], [], self._timeout)[0]
        if not ready or not (words := self._replies.readline().split()):
            self._process.kill()
            raise InputError(f"Icarus was killed, or gave no answer for {self._timeout} s")
        return words
