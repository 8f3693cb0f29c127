"""The Python end of the DPI library. Each function serves `polar_<name>` of polar_dpi_pkg.sv."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from polar_flow.flows.code_choice import CodeChoice
from polar_model import channel
from polar_model.code import check_rnti
from polar_model.decoding import host
from polar_model.decoding.decoder import Decoder, OneCode, Prediction, has_trace
from polar_model.decoding.error_rate import threshold
from polar_model.errors import InputError
from polar_model.nr.plain import Config
from polar_model.protocol import packets
from polar_model.util.arrays import Reals
from polar_tb.dut import Dut
from polar_tb.dut.registry import attach, blame_user
from polar_tb.seq_lib import Stimulus


@dataclass(frozen=True)
class Request:
    model_name: str
    code_name: str
    numbers: Reals

    @property
    def model(self) -> Decoder:
        return _model(self.model_name)

    @property
    def code(self) -> Config:
        return _code(self.code_name)

    @property
    def rnti(self) -> int:
        check_rnti(rnti := int(self.numbers[0]))
        return self.code.decoder_rnti(rnti)

    def array(self, first: int, what: str, size: int) -> Reals:
        if len(values := self.numbers[first:]) != size:
            raise InputError(f"{what} has {len(values)} values, and {self.code} needs {size}")
        return values


def call(name: bytes, model: bytes, code: bytes, numbers: bytes) -> tuple[bool, bytes, bytes]:
    """Return whether it succeeded, its text or error, and its numbers. Those are doubles."""
    function, *names = (text.decode(errors="surrogateescape") for text in (name, model, code))
    try:
        answer = _FUNCTIONS[function](Request(names[0], names[1], np.frombuffer(numbers)))
        if isinstance(answer, str):
            return True, answer.encode(errors="surrogateescape"), b""
        return True, b"", np.asarray(answer, float).tobytes()
    except InputError as error:
        cause = str(error)
    except BaseException as error:  # Not even `sys.exit` in a user's model ends the simulator.
        cause = blame_user(error) or f"{type(error).__name__}: {error}"
    message = f"polar_{function}: {cause}".replace("\0", " ")
    return False, message.encode(errors="backslashreplace"), b""


def random_code(request: Request) -> str:
    if isinstance(request.model, OneCode):
        return request.model_name
    nr = Stimulus(request.model, int(request.numbers[0]), "dpi").random_config()
    return f"LINK={nr.link} A={nr.a} G={nr.g}"


def sizes(request: Request) -> ArrayLike:
    code = request.code
    return [code.a, code.g, code.segments, code.n, code.k, threshold(code)]


def leaves(request: Request) -> ArrayLike:
    return request.code.code.roles


def encode(request: Request) -> ArrayLike:
    payload = request.array(1, "payload", request.code.a)
    return request.code.encode(payload.astype(np.uint8), request.rnti)


def awgn(request: Request) -> ArrayLike:
    code, (ebn0_db, seed) = request.code, request.numbers[:2]
    if not -100 <= ebn0_db <= 100:
        raise InputError(f"ebn0_db must be -100 to 100, got {ebn0_db}")
    esn0_db, rng = channel.esn0_db(ebn0_db, code.a, code.g), np.random.default_rng(int(seed))
    return channel.awgn(request.array(2, "coded", code.g), esn0_db, rng)


def quantise(request: Request) -> ArrayLike:
    code, rules = request.code, request.model.arithmetic
    if not np.isfinite(llrs := request.array(0, "llrs", code.g)).all():
        raise InputError("llrs must be finite")
    return host.port_llrs(request.model, code, llrs, rules.steps_for(code.k, code.n))


def decode(request: Request) -> ArrayLike:
    code, model = request.code, request.model
    size = sum(len(llrs) for _, llrs in host.blank_packets(model, code))
    llrs = request.array(1, "quantised", size)
    rows = host.recovered(model, code, packets.pack_llrs(llrs)).reshape(-1, code.n)
    decoded = [model.decode(code.code, row.copy(), request.rnti) for row in rows]
    return [all(one.crc_ok for one in decoded), *code.join([one.payload for one in decoded])]


def configure(request: Request) -> ArrayLike:
    if not 0 <= (frame_id := int(request.numbers[1])) < 1 << 16:
        raise InputError(f"frame_id must be 0 to 65535, got {frame_id}")
    return [*host.configuration(request.model, request.code, request.rnti, frame_id)]


def predict(request: Request) -> ArrayLike:
    prediction = _prediction(request)
    return [prediction.cycles, *prediction.result]


def trace(request: Request) -> ArrayLike:
    if not has_trace(request.model):
        raise InputError(f"{request.model_name} has no trace port")
    records = _prediction(request).trace
    return np.append(records.itemsize, records.view(np.uint8))


_ALL = random_code, sizes, leaves, encode, awgn, quantise, decode, configure, predict, trace
_FUNCTIONS: dict[str, Callable[[Request], ArrayLike]] = {one.__name__: one for one in _ALL}


def _prediction(request: Request) -> Prediction:
    size, data = int(request.numbers[0]), request.numbers[1:].astype(np.int8).tobytes()
    config, llrs = data[:size], data[size:]
    beats = ("cfg", config, host.config_beat(request.model)), ("llrs", llrs, packets.LLRS_A_BEAT)
    for what, packet, beat in beats:
        if not packet or len(packet) % beat:
            raise InputError(f"{what} has {len(packet)} bytes, not whole beats of {beat}")
    return request.model.predict(config, llrs)


@lru_cache(maxsize=64)
def _model(text: str) -> Decoder:
    if "TOP" not in (chosen := _variables(text)):
        raise InputError(f"name a model with TOP= and its parameters, as in make; got {text!r}")
    return cast(Decoder, Dut(attach(chosen.pop("TOP")), chosen).model)


@lru_cache(maxsize=1024)
def _code(text: str) -> Config:
    if "TOP" in (given := _variables(text)):
        if not isinstance(model := _model(text), OneCode):
            raise InputError(
                f"{text} decodes many codes, so it cannot stand for one; give the code itself"
            )
        return model.config
    chosen: dict[str, Any] = {}
    known = [field.name.upper() for field in fields(CodeChoice)]
    for name, value in given.items():
        if name not in known:
            raise InputError(f"{name} is not a setting of a code; choose from {', '.join(known)}")
        if (is_size := len(name) == 1) and not value.isdecimal():
            raise InputError(f"{name} must be a whole number, got {value!r}")
        chosen[name.lower()] = int(value) if is_size else value
    return CodeChoice(**chosen).config()


def _variables(text: str) -> dict[str, str]:
    try:
        words = [word.partition("=") for word in shlex.split(text)]
    except ValueError as error:
        raise InputError(f"cannot read {text!r}: {error}") from None
    for name, equals, value in words:
        if not (name and value):
            raise InputError(f"{name + equals + value!r} in {text!r} is not NAME=value")
    return {name.upper(): value for name, _, value in words}
