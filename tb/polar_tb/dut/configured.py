"""One decoder, with the parameters that a user has chosen."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Self

from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.core.check_config import BEHAVIOUR, BOUNDED, EXACT, NODES, REPORT, SLACK, CheckConfig
from polar_tb.dut import depth
from polar_tb.dut.extension import extended
from polar_tb.dut.parameter import Settings
from polar_tb.dut.registry import load_spec
from polar_tb.dut.spec import BuildConfig, DutSpec


@dataclass(frozen=True)
class Dut:
    """It holds only names, so that it can be sent to a worker or a simulator."""

    name: str
    chosen: Mapping[str, str] = field(default_factory=dict)  # The parameters that were set.
    rtl_copy: str | Path | None = None  # With none, each machine takes the RTL that it came with.
    extension: str | Path | None = None  # The file of EXTEND.
    check: str | None = None  # The options of these names.
    timing: str | None = None
    slack: int | None = None

    @property
    def spec(self) -> DutSpec:
        declared = load_spec(self.name)
        spec = depth.at_depth(declared, self._asked_depth(declared))
        return extended(spec, Path(self.extension)) if self.extension else spec

    @property
    def checks(self) -> CheckConfig:
        declared, settings = load_spec(self.name), self.settings
        reached = depth.least(self._asked_depth(declared), depth.deepest(declared, settings))
        slack = SLACK if self.slack is None else self.slack
        given = declared.tb.checks(settings)
        return replace(given, depth=reached, timing=self.timing or EXACT, slack=slack)

    @property
    def is_timed(self) -> bool:
        """Its model knows when a result is due."""
        return bool(getattr(self.model, "is_timed", True))

    def validate(self) -> None:
        """Refuse options that ask for a check which this decoder cannot be given."""
        if self.check and (reached := self.checks.depth) != self.check:
            lacking = "model" if reached == BEHAVIOUR else "trace port"
            raise InputError(f"CHECK={self.check} needs a {lacking}, and {self.name} declares none")
        if self.timing and self.checks.depth == BEHAVIOUR and self.timing != REPORT:
            raise InputError(f"TIMING={self.timing} needs a model, and CHECK=behaviour has none")
        if self.timing == BOUNDED and not self.is_timed:
            raise InputError(
                "TIMING=bounded needs a model that predicts cycles, "
                f"and that of {self.name} does not"
            )
        if self.slack is not None and self.timing != BOUNDED:
            raise InputError("SLACK applies only to TIMING=bounded")

    def _asked_depth(self, declared: DutSpec) -> str:
        return (self.check or declared.tb.check or NODES) if declared.tb.has_model else BEHAVIOUR

    @property
    def settings(self) -> Settings:
        return self.spec.settings(self.chosen)

    @property
    def model(self) -> Any:
        return self.spec.model(self.settings)

    @property
    def build_config(self) -> BuildConfig:
        return self.spec.rtl.build_config(self.settings)

    @property
    def rtl(self) -> Path:
        return Path(self.rtl_copy or paths.RTL)

    @property
    def sources(self) -> list[Path]:
        return self.spec.sources(self.rtl)

    @property
    def placeless(self) -> dict[str, str]:
        """The parameters that were set, with the name of a file in place of its path."""
        files = {one.name for one in self.spec.rtl.parameters if one.is_path}
        return {k: Path(v).name if k in files else v for k, v in self.chosen.items()}

    def changed(self, **parameters: object) -> Self:
        more = {name: str(value) for name, value in parameters.items()}
        return replace(self, chosen={**self.chosen, **more})

    def on_each_parameter_set(self) -> list[Self]:
        """The defaults come first."""
        return [replace(self, chosen=chosen) for chosen in ({}, *self.spec.rtl.parameter_sets)]
