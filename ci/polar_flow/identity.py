"""What a worker has to have in common with the run that it works for."""

import os
import socket
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from polar_flow import fingerprint, toolchain
from polar_model.cache import digest
from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.catalogue import OUTSIDE_VARIABLE, outside_tops
from polar_tb.tops import OwnSources

_ROOTS = fingerprint.MODEL, fingerprint.BENCH, Path(__file__).parent
# Taken on import, since a worker keeps running what it has loaded.
_KINDS = "*.py", "*.cpp", "*.json"
_LOADED = digest(path for root in _ROOTS for kind in _KINDS for path in sorted(root.rglob(kind)))


def portable(rtl: Path) -> Path | None:
    """Return None for the RTL that came with polar-dv: each worker then takes its own."""
    return None if rtl == paths.RTL else rtl


@dataclass(frozen=True)
class Identity:
    facts: dict[str, str]
    simulates: bool
    rtl: Path | None
    outside: str  # The declarations of tops from outside.

    @classmethod
    def of(cls, rtl: Path | None = None) -> "Identity":
        """With `rtl`, the tasks simulate that RTL."""
        named = rtl and portable(rtl)
        return cls(
            _facts(rtl is not None, named),
            rtl is not None,
            named,
            os.environ.get(OUTSIDE_VARIABLE, ""),
        )

    def check(self) -> None:
        os.environ[OUTSIDE_VARIABLE] = self.outside
        own = _facts(self.simulates, self.rtl)
        for name, wanted in self.facts.items():
            if own[name] != wanted:
                raise InputError(
                    f"a worker on {socket.gethostname()} is refused: its {name} is {own[name]}, "
                    f"and this run began with {wanted}"
                )


def _facts(simulates: bool, rtl: Path | None) -> dict[str, str]:
    facts = {**fingerprint.libraries(), "polar-dv source": _LOADED}
    outside = outside_tops().values()
    facts["model from outside"] = digest(_loaded(top.own) for top in outside if top.own)
    if simulates:
        facts["RTL"] = digest(sorted((rtl or paths.RTL).glob("*/[!.]*.sv*")))
        facts["RTL from outside"] = digest(p for top in outside for p in top.sources(paths.RTL))
        facts["Verilator"] = toolchain.find(toolchain.VERILATOR).version
    return facts


@cache
def _loaded(own: OwnSources) -> str:
    return digest(own.model_files())
