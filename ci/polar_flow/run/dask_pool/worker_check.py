"""What a worker has to have in common with the run that it works for."""

import os
import socket
from functools import cache

from polar_flow.run import fingerprint
from polar_flow.tools import toolchain
from polar_model.errors import InputError
from polar_model.util.cache import digest
from polar_tb.dut import Dut
from polar_tb.dut.registry import EXTERNAL_VARIABLE, external_specs
from polar_tb.dut.spec import ExternalSources

_LOADED = fingerprint.package_sources()  # On import, since a worker keeps what it has loaded.


class WorkerCheck:
    """With a `dut`, the tasks simulate its RTL."""

    def __init__(self, dut: Dut | None = None) -> None:
        self.dut, self.facts = dut, _facts(dut)
        self.external = os.environ.get(EXTERNAL_VARIABLE, "")

    def check(self) -> None:
        os.environ[EXTERNAL_VARIABLE] = self.external
        own = _facts(self.dut)
        for name, wanted in self.facts.items():
            if own[name] != wanted:
                raise InputError(
                    f"a worker on {socket.gethostname()} is refused: its {name} is {own[name]}, "
                    f"and this run began with {wanted}"
                )


def _facts(dut: Dut | None) -> dict[str, str]:
    facts = {**fingerprint.libraries(), "polar-dv source": _LOADED}
    external = filter(None, (top.rtl.external for top in external_specs().values()))
    facts["external model"] = digest(map(_loaded, external))
    if dut:
        facts["RTL"] = digest(dut.sources)
        facts["Verilator"] = toolchain.find(toolchain.VERILATOR).version
    return facts


@cache
def _loaded(own: ExternalSources) -> str:
    return digest(own.model_files())
