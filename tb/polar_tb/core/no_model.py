"""What stands in for the golden model under CHECK=behaviour."""

from typing import Any, NoReturn

from polar_model.decoding.decoder import NO_TRACE, Decoder
from polar_model.errors import NotApplicable
from polar_tb.core.check_config import CheckConfig


class NoModel:
    """It knows a decoder's sizes, codes and packets, and cannot decode."""

    trace_type = NO_TRACE

    def __init__(self, model: Decoder, checks: CheckConfig) -> None:
        self.known, self.checks = model, checks

    def __getattr__(self, name: str) -> Any:
        return getattr(self.known, name)

    def __repr__(self) -> str:
        return f"NoModel({self.known!r})"

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise NotApplicable("it needs a golden model, and CHECK=behaviour has none")

    decode = decode_stream = final_list = predict = timeline = _refuse


def has_model(model: object) -> bool:
    return not isinstance(model, NoModel)


def sizes_of(model: Decoder) -> Decoder:
    """Return what a `NoModel` stands in for. It is for making stimulus, never for a verdict."""
    return model.known if isinstance(model, NoModel) else model
