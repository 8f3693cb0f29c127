"""The figures that the checklist asks for: the shipped ones, with any of the user's over them."""

from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Annotated

import pydantic

from polar_flow.util.yaml_schema import CLOSED, Count, read_mapping, validated
from polar_model.errors import InputError
from polar_tb.core import paths
from polar_tb.dut import DutSpec

_Percent = Annotated[float, pydantic.Field(ge=0, le=100, strict=True)]
_Decibels = Annotated[float, pydantic.Field(ge=0, strict=True, allow_inf_nan=False)]


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED)
class Thresholds:
    """plans/thresholds.yaml says what each means."""

    confirmed_codes: Count
    loss_db: _Decibels
    own_loss_db: _Decibels
    closed: _Percent
    raw: _Percent
    toggles_by_module: _Percent
    expressions: _Percent
    functional: _Percent
    bin_hits: Count
    bin_seeds: Count

    @property
    def overrides(self) -> dict[str, dict[str, float]]:
        pairs = zip(asdict(shipped()).items(), asdict(self).values(), strict=True)
        return {name: {"shipped": old, "used": new} for (name, old), new in pairs if old != new}

    def loss_of(self, top: DutSpec) -> tuple[float, str]:
        """Return the limit, and the reason if it is the top's own."""
        own = top.signoff.loss_limit
        if own and (most_db := min(own.db, self.own_loss_db)) > self.loss_db:
            return most_db, own.reason
        return self.loss_db, ""


@cache
def shipped() -> Thresholds:
    return _laid_over({}, paths.PLANS / "thresholds.yaml")


def read(path: Path | None) -> Thresholds:
    return _laid_over(asdict(shipped()), path) if path else shipped()


def _laid_over(values: dict[str, float], path: Path) -> Thresholds:
    if not isinstance(own := read_mapping(path, "thresholds")["thresholds"] or {}, dict):
        raise InputError(f"{path}: thresholds must be a mapping of names to numbers")
    implied = {"own_loss_db": own["loss_db"]} if "loss_db" in own else {}  # It binds every top.
    return validated(Thresholds, str(path), values | implied | own)
