"""The common covergroups for a decoder that has only some codes, fields or depth of checking."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from polar_model.decoding import host
from polar_model.decoding.decoder import Decoder, codes_of, has_one_beat, lacks_of
from polar_model.nr.codes import ALL
from polar_model.nr.config import PAYLOAD_RANGE, NrConfig, coded_range
from polar_tb.core.no_model import has_model
from polar_tb.coverage import common
from polar_tb.coverage.covergroup import CoverGroup, Sampler
from polar_tb.coverage.observed import ObservedFrame

_Keeps = Callable[[Decoder, str], bool]
_FEATURES = {
    "parity check": NrConfig("ul", 16, 64),
    "parity check by weight": NrConfig("ul", 19, 300),
    "padded payload": NrConfig("dl", 1, 36),
}


class _Narrowed(CoverGroup):
    """It has those bins of another group that the decoder can reach, and reads no trace.

    Unless that is `always` so, it is the whole group for a model that is narrowed in no way.
    """

    def __init__(self, whole: CoverGroup, always: bool) -> None:
        super().__init__(whole.name, *whole.items)
        self.whole, self.always = whole, always

    def legal(self, model: Any) -> list[str]:
        keeps = _KEEPS.get(self.name) if self._applies(model) else None
        return [label for label in self.whole.legal(model) if not keeps or keeps(model, label)]

    def _applies(self, model: Any) -> bool:
        return self.always or is_narrowed(model)

    def sampler(self, model: Any) -> Sampler:
        if not self._applies(model):
            return self.whole.sampler(model)
        legal, sample = {*self.legal(model)}, self.whole.sampler(model)

        def kept(frame: ObservedFrame) -> Iterable[str]:
            untraced = replace(frame, trace=frame.trace[:0][["frame"]])
            return (label for label in sample(untraced) if label in legal) if legal else ()

        return kept


def is_narrowed(model: Decoder) -> bool:
    return bool(getattr(model, "codes", ALL) != ALL or lacks_of(model) or not has_model(model))


def _takes(model: Decoder, nr: NrConfig) -> bool:
    return not (codes := codes_of(model)).only and codes.takes(nr)


def _code(model: Decoder, label: str) -> bool:
    return codes_of(model) == ALL or any(
        _takes(model, one) for one in common.codes_by_mode()[label]
    )


def _feature(model: Decoder, label: str) -> bool:
    return _takes(model, _FEATURES.get(label, NrConfig("ul", 360, 1088)))


def _crc(model: Decoder, label: str) -> bool:
    if label in common.PASSING:
        return "passing" not in lacks_of(model) and (has_model(model) or "several" not in label)
    name, _, end = label.rpartition(" ")
    names = {common.check_name(one.code.check) for one in codes_of(model).examples()}
    return name in names and (end == "holds" or "crc_ok" not in lacks_of(model))


def _winner(model: Decoder, label: str) -> bool:
    """Only a model finds frames for each slot."""
    return has_model(model) and "path" not in lacks_of(model) and label.startswith("slot")


def _field(model: Decoder, label: str) -> bool:
    """The other fields belong to a decoder that takes every code and refuses what is illegal."""
    if label.startswith(("llr", "header.frame", "header.rnti")):
        return True
    whole = codes_of(model) == ALL and not lacks_of(model)
    return whole and (has_model(model) or "passing" not in label)


def _downlink_size(model: Decoder, label: str) -> bool:
    a = int(label.removeprefix("A="))
    return a in PAYLOAD_RANGE["dl"] and _takes(model, NrConfig("dl", a, coded_range("dl", a)[8]))


def _has_pauses(model: Decoder, label: str) -> bool:
    """A packet of one beat has no gap."""
    longest = codes_of(model).examples()[-1].n
    one_beat = has_one_beat(model)
    if host.recovering(model) and "configuration gap" in label:
        return False
    return not (one_beat and "gap" in label) and (longest > 32 or "LLR gap" not in label)


def _status(model: Decoder, label: str) -> bool:
    return "with gaps" not in label or _has_pauses(model, "configuration gap + LLR gap")


_KEEPS: dict[str, _Keeps] = {
    "code": _code,
    "feature": _feature,
    "crc": _crc,
    "winner": _winner,
    "field": _field,
    "downlink size": _downlink_size,
    "pauses": _has_pauses,
    "status": _status,
}


OF_EXTERNAL = [_Narrowed(one, always=False) for one in common.COMMON]
OF_THE_PORTS = [_Narrowed(one, always=True) for one in common.COMMON]
