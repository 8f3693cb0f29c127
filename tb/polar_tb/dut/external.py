"""Declares an external decoder. docs/own-decoder.md describes it."""

from __future__ import annotations

import re
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, is_dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from polar_model.errors import InputError
from polar_tb.core.check_config import DEPTHS, CheckConfig
from polar_tb.dut.parameter import Parameter, Settings, as_words
from polar_tb.dut.registry import blame_user, described
from polar_tb.dut.spec import Budget, BuildConfig, DutSpec, ExternalSources, RtlSpec, TbSpec, lazy
from polar_tb.dut.wrapper import INSTANCE, wrapper
from polar_tb.dut.wrapper import Ports as Ports

if TYPE_CHECKING:
    from polar_tb.adapters.wiring import Wiring

if TYPE_CHECKING:
    from polar_model.decoding.decoder import Decoder
    from polar_model.nr.codes import Codes
    from polar_model.nr.plain import Config
    from polar_tb.adapters.pins import Adapter

_Value = TypeVar("_Value")
_Given: TypeAlias = _Value | Callable[[Settings], _Value]  # As it is, or by the parameters.


def declare(
    name: str,
    *,
    sources: Sequence[str],
    model: _Given[Decoder] | None = None,
    module: str = "",
    ports: Ports = Ports(),
    rtl: str = ".",
    common: bool = False,
    parameters: Sequence[Parameter] = (),
    overrides: _Given[Mapping[str, object]] = lambda _: {},
    defines: _Given[Mapping[str, int]] = lambda _: {},
    signals: Sequence[str] = (),
    depends: Sequence[str] = (),
    adapter: _Given[Adapter] | None = None,
    codes: _Given[Codes | Config | Sequence[Config]] | None = None,
    lacks: Sequence[str] = (),
    list_size: _Given[int] | None = None,
    channel_bits: _Given[int] | None = None,
    gap_db: _Given[float] = CheckConfig.gap_db,
    crc_aided: bool | None = None,
    in_order: bool = True,
    timing_dependent: bool = False,
    max_cycles: int = 0,
    **more: Any,
) -> DutSpec:
    """Return a top that has the common tests and coverage. `more` sets fields of its parts."""
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
        raise InputError(
            f"a top's name may contain only letters, digits and underscores, got {name!r}"
        )
    if more.get("check", DEPTHS[0]) not in (DEPTHS if model else DEPTHS[:1]):
        known = f"choose from {', '.join(DEPTHS)}" if model else "with no model it is behaviour"
        raise InputError(f"check={more['check']!r} is illegal; {known}")
    if model and (list_size or channel_bits):
        raise InputError("list_size and channel_bits are for a decoder with no model")
    if not (model or list_size):
        raise InputError("give a `model`, or else `list_size`, which is 1 for SC decoding")
    if not isinstance(ports, Ports):
        raise InputError(f"ports has to be a Ports(...), not a {type(ports).__name__}")
    if not all(isinstance(one, Parameter) for one in parameters):
        raise InputError(
            'parameters has to be a list of Parameter objects, such as Parameter.among("L", ...)'
        )
    if not isinstance(budgets := more.get("budgets", ()), Sequence) or not all(
        isinstance(one, Budget) for one in budgets
    ):
        raise InputError("budgets has to be a list of Budget(...)")
    for chosen in more.get("coverage_sets", ()):
        if chosen not in more.get("parameter_sets", ()):
            raise InputError(f"coverage_sets lists {chosen!r}, which is not in parameter_sets")
    sizes = list_size, channel_bits, max_cycles
    traits = _Traits(name, model, adapter, codes, _listed(lacks), *sizes)
    callers = reversed(traceback.extract_stack(limit=3)[:-1])
    caller = next(one for one in callers if "polar_compat" not in Path(one.filename).parts)
    blamed = _blamed(f"{caller.filename}, line {caller.lineno}")

    def wired(settings: Settings) -> Wiring | None:
        from polar_model.decoding.decoder import codes_of
        from polar_tb.adapters.wiring import Wiring

        if not adapter:
            return None
        decoder = traits.decoder(settings)
        largest = int(decoder.arithmetic.llr_max)
        return Wiring(_of(adapter, settings), codes_of(decoder), largest, ports.tied)

    @blamed
    def design(settings: Settings) -> BuildConfig:
        from polar_model.decoding.decoder import has_trace
        from polar_tb.adapters import wiring

        decoder, joined = traits.decoder(settings), wired(settings)
        record = 8 * decoder.trace_type.itemsize * has_trace(decoder)
        files = {f"{name}/{one.name}": one.read_text() for one in wiring.SOURCES * bool(adapter)}
        text = wrapper(name, module or name, ports, _of(overrides, settings), record, joined)
        files[f"{name}/{name}_dv.sv"] = text
        label = as_words(settings)
        if not isinstance(macros := _of(defines, settings), Mapping):
            raise InputError('defines has to give each macro a value, as in {"FAST": 1}')
        return BuildConfig(f"{name}_dv", {}, macros, files, label, traced=bool(record))

    @blamed
    def checks(settings: Settings) -> CheckConfig:
        if not 0.05 <= (gap := _of(gap_db, settings)) <= 5:
            raise InputError(f"gap_db must be 0.05 to 5, got {gap}")
        given = CheckConfig(in_order=in_order, timing_dependent=timing_dependent, gap_db=gap)
        return traits.with_adapter(given, settings, crc_aided)

    def shown(settings: Settings) -> dict[str, list[str]]:
        pins = [pin for pin, _ in joined.connections] if (joined := wired(settings)) else []
        return {name: [f"{INSTANCE}.{signal}" for signal in signals or pins]}

    files = ExternalSources(Path(), Path(rtl), _listed(sources), _listed(depends))
    hardware = RtlSpec(("common",) * common, (*parameters,), design, signals=shown, external=files)
    scenarios = lazy("polar_tb.seq_lib.external", "SCENARIOS")
    groups = lazy("polar_tb.coverage.narrowed", "OF_EXTERNAL")
    tb = TbSpec(scenarios, groups, synchronous_reset=False, checks=checks, has_model=bool(model))
    spec = DutSpec(name, hardware, traits.decoder, tb)
    return spec.changed(**{"chip_lint": False, "narrowed": True} | more)


@contextmanager
def _blamed(place: str) -> Iterator[None]:
    """Some arguments are only used long after the declaration has run, and show a fault then."""
    try:
        yield
    except Exception as error:
        raise InputError(blame_user(error) or f"{place}: {described(error)}") from None


@dataclass(frozen=True)
class _Traits:
    """The arguments of `declare` that say what the decoder can do."""

    name: str
    model: Any
    adapter: Any
    codes: Any
    lacks: tuple[str, ...]
    list_size: Any
    channel_bits: Any
    max_cycles: int

    def decoder(self, settings: Settings) -> Decoder:
        """With no model, a stock one carries the sizes and the packets, and never decodes."""
        from polar_model.decoding import stock
        from polar_model.decoding.frame_decoder import FrameDecoder
        from polar_model.protocol.packets import RESULT
        from polar_tb.adapters.pins import Adapter
        from polar_tb.adapters.results import lacking

        adapter, decoder = _of(self.adapter, settings), _of(self.model, settings)
        if self.adapter and not isinstance(adapter, Adapter):
            raise InputError(f"adapter has to be a StartDone or an AxiStream, not {adapter!r}")
        if not self.model:
            bits = _of(self.channel_bits, settings) or min(adapter.llr_width if adapter else 6, 6)
            decoder = replace(stock.list_model(_of(self.list_size, settings), bits), lacks=())
        if not is_dataclass(decoder) or isinstance(decoder, type):
            raise InputError(f"the model of {self.name} must be a dataclass, as a FrameDecoder is")
        if not (adapter or self.codes or self.lacks or self.max_cycles):
            return decoder  # type: ignore[return-value]
        if not isinstance(decoder, FrameDecoder):
            raise InputError(
                "adapter, codes, lacks and max_cycles need a model that is a FrameDecoder"
            )
        for unknown in sorted({*self.lacks} - {*RESULT.fields}):
            raise InputError(f"lacks: a result has no {unknown!r}, only {', '.join(RESULT.fields)}")
        lacks = {*decoder.lacks, *self.lacks, *(lacking(adapter) if adapter else ())}
        codes, ordered = self._codes(settings), tuple(filter(lacks.__contains__, RESULT.fields))
        n_max = min(decoder.n_max, max(codes.longest, 32))
        return replace(decoder, codes=codes, lacks=ordered, n_max=n_max, max_cycles=self.max_cycles)

    def with_adapter(
        self, config: CheckConfig, settings: Settings, crc_aided: bool | None
    ) -> CheckConfig:
        from polar_tb.adapters.results import Reader
        from polar_tb.adapters.wiring import bits_a_beat

        adapter, aided = _of(self.adapter, settings), True
        if adapter:
            codes = self._codes(settings)
            config = replace(
                config, read_result=Reader(adapter, codes, bits_a_beat(adapter, codes))
            )
            aided = bool(adapter.crc_ok) or adapter.output == "payload"
        aided = getattr(_of(self.model, settings), "crc_aided", aided)
        return replace(config, crc_aided=aided if crc_aided is None else crc_aided)

    def _codes(self, settings: Settings) -> Codes:
        from polar_model.nr.codes import Codes
        from polar_model.nr.config import NrConfig
        from polar_model.nr.plain import PlainConfig

        given = _of(self.codes, settings)
        if not isinstance(given, Codes | NrConfig | PlainConfig | list | tuple | None):
            raise InputError(f"codes has to be a plain_code(...) or Codes(...), not {given!r}")
        if self.adapter and not given:
            raise InputError("an adapter needs `codes`, such as plain_code(64, 32) or Codes(...)")
        only: Any = given or ()
        codes = given if isinstance(given, Codes) else Codes(only=only)
        # A frozen mask cannot mark a parity-check bit.
        return replace(codes, parity_checks=False) if self.adapter else codes


def _of(given: _Given[_Value], settings: Settings) -> _Value:
    return given(settings) if callable(given) else given


def _listed(patterns: Sequence[str]) -> tuple[str, ...]:
    return (*map(str, [patterns] if isinstance(patterns, str | Path) else patterns),)
