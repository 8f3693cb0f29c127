"""The golden model beside the baseline's, and beside Sionna's `Polar5GDecoder`."""

import importlib.util
from statistics import median
from typing import Any

import numpy as np

from polar_flow.studies.bench.meter import CODE, SNR_DB, Benchmark, Figure, Meter, one_core
from polar_flow.studies.bench.trees import Tree
from polar_flow.util import say, temporary_folder
from polar_model import channel
from polar_model.decoding.decoder import Decoder
from polar_model.errors import CheckFailed, InputError
from polar_model.util.arrays import Bits, Reals

_BATCHES = 16, 64, 256, 1024
_TURNS = 3
# It uses only what every release offers. It prints frames a CPU second, and saves the payloads.
_PROGRAM = """
import time, numpy
from {model.__module__} import {model.__name__} as Model
from polar_model.nr.config import NrConfig
model, code, rows = Model(), {code!r}.code, numpy.load("rows.npy")
model.decode_stream(code, rows[:100])
began = time.process_time()
for _ in range(8):
    decoded = model.decode_stream(code, rows)
print(8 * len(rows) / (time.process_time() - began))
numpy.save("payloads.npy", [one.payload for one in decoded])
"""


def measure(bench: Benchmark) -> list[Figure]:
    rng = np.random.default_rng(bench.seed)
    sent = rng.integers(0, 2, (max(_BATCHES), CODE.a), np.uint8)
    esn0 = channel.esn0_db(SNR_DB, CODE.a, CODE.g)
    llrs = np.array([channel.awgn(CODE.encode(payload), esn0, rng) for payload in sent])
    figures = [] if bench.dut.chosen or bench.dut.spec.rtl.external else _alone(bench, sent, llrs)
    if importlib.util.find_spec("sionna"):
        return [*figures, _beside_sionna(bench.dut.model, sent, llrs)]
    if not figures:
        raise InputError("with parameters, PART=model needs Sionna: pip install sionna-no-rt")
    say("the comparison with Sionna is left out: it needs `pip install sionna-no-rt`")
    return figures


def _alone(bench: Benchmark, sent: Bits, llrs: Reals) -> list[Figure]:
    """From recovered LLRs to payloads, on the model's defaults."""
    model = bench.dut.model

    def turn(tree: Tree) -> float:
        cost = tree.python(scratch, "-c", _PROGRAM.format(model=type(model), code=CODE))
        _check("the model", np.load(scratch / "payloads.npy"), sent)
        return float(cost.output.split()[-1])

    with temporary_folder() as scratch:
        np.save(scratch / "rows.npy", CODE.recover(llrs) * model.arithmetic.steps)
        turns = [[*map(turn, bench.trees)] for _ in range(_TURNS)]
    rates = [*map(median, zip(*turns, strict=True))]
    return bench.beside("model, frames a CPU second", rates, least=2)


def _check(way: str, payloads: Any, sent: Bits) -> None:
    if (wrong := (np.array(payloads) != sent).any(axis=1).mean()) > 0.5:
        raise CheckFailed(f"{way} loses {wrong:.0%} of the frames")


def _beside_sionna(model: Decoder, sent: Bits, llrs: Reals) -> Figure:
    """From received LLRs to payloads."""
    meter = Meter()

    def ours(received: Any) -> Any:
        rows = CODE.recover(received) * model.arithmetic.steps
        return [one.payload for one in model.decode_stream(CODE.code, rows)]

    with one_core():
        theirs = _sionna(model.list_size)
        for decode in ours, theirs:
            decode(llrs[:64])  # Warms up.
        for batch in _BATCHES:
            for way, decode, count in ("model", ours, len(sent)), (str(batch), theirs, batch):
                with meter.timed(way, count):
                    payloads = decode(llrs[:count])
                _check(way, payloads, sent[:count])
    best = max(map(str, _BATCHES), key=meter.rate)
    say(", ".join(f"batch {n}: {meter.rate(str(n)):.1f}" for n in _BATCHES) + " frames a second")
    name = f"model / Sionna at its best batch, {best}"
    return Figure(name, meter.rate("model") / meter.rate(best), least=20)


def _sionna(list_size: int) -> Any:
    try:
        import torch
        from sionna.phy.fec.polar import Polar5GDecoder, Polar5GEncoder
    except ImportError as error:
        raise InputError(f"PART=model needs Sionna: pip install sionna-no-rt ({error})") from None
    torch.set_num_threads(1)
    decoder = Polar5GDecoder(Polar5GEncoder(CODE.a, CODE.g), "SCL", list_size)

    def decode(llrs: Any) -> Any:
        with torch.inference_mode():  # Its LLRs have the other sign.
            return decoder(torch.from_numpy(-llrs.astype(np.float32))).numpy()

    return decode
