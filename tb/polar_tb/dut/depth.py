"""A top as it is at one depth of checking."""

from dataclasses import replace
from typing import Any

from polar_tb.core.check_config import BEHAVIOUR, DEPTHS, NODES, RESULTS
from polar_tb.dut.parameter import Settings
from polar_tb.dut.spec import BuildConfig, DutSpec, lazy


def deepest(spec: DutSpec, settings: Settings) -> str:
    if not spec.tb.has_model:
        return BEHAVIOUR
    return NODES if spec.rtl.build_config(settings).traced else RESULTS


def least(*depths: str) -> str:
    return min(filter(None, depths), key=DEPTHS.index)


def at_depth(spec: DutSpec, depth: str) -> DutSpec:
    """Below `nodes` it has no trace port, block test or covergroup that would look inside it."""
    if depth == NODES or (
        spec.rtl.external and depth == RESULTS == deepest(spec, spec.settings({}))
    ):
        return spec

    def untraced(settings: Settings) -> BuildConfig:
        return replace(spec.rtl.build_config(settings), traced=False)

    def no_model(settings: Settings) -> Any:
        return lazy("polar_tb.core.no_model", "NoModel")(
            spec.model(settings), spec.tb.checks(settings)
        )

    outside = spec.changed(
        build_config=untraced, blocks={}, narrowed=True, left_out=("trace", *spec.tb.blocks)
    ).changed(block_sweeps=tuple)
    if spec.tb.has_model:
        outside = outside.changed(covergroups=lazy("polar_tb.coverage.narrowed", "OF_THE_PORTS"))
    if depth == RESULTS:
        return outside
    added = lazy("polar_tb.seq_lib.behaviour", "with_behaviour")
    return outside.changed(model=no_model, scenarios=lambda: added(spec.tb.scenarios()), sweep=None)
