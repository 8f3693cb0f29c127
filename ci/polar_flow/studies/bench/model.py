"""The golden model beside Sionna's `Polar5GDecoder`, from received LLRs to payloads."""

from typing import Any

import numpy as np

from polar_flow.studies.bench.meter import Benchmark, Figure, Meter, one_core
from polar_flow.util import say
from polar_model import channel
from polar_model.errors import CheckFailed, InputError
from polar_model.nr.config import NrConfig

_CODE, _SNR_DB = NrConfig("ul", 512, 1024), 2.0
_BATCHES = 16, 64, 256, 1024


def measure(bench: Benchmark) -> list[Figure]:
    model = bench.dut.model
    rng, meter = np.random.default_rng(bench.seed), Meter()
    sent = rng.integers(0, 2, (max(_BATCHES), _CODE.a), np.uint8)
    esn0 = channel.esn0_db(_SNR_DB, _CODE.a, _CODE.g)
    llrs = np.array([channel.awgn(_CODE.encode(payload), esn0, rng) for payload in sent])

    def ours(received: Any) -> Any:
        rows = np.concatenate([_CODE.recover(llr) for llr in received]) * model.arithmetic.steps
        return [one.payload for one in model.decode_stream(_CODE.code, rows)]

    with one_core():
        theirs = _sionna(model.list_size)
        for decode in ours, theirs:
            decode(llrs[:2])  # Warms up.
        for batch in _BATCHES:
            for way, decode, count in ("model", ours, len(sent)), (str(batch), theirs, batch):
                with meter.timed(way, count):
                    payloads = decode(llrs[:count])
                if (wrong := (np.array(payloads) != sent[:count]).any(axis=1).mean()) > 0.5:
                    raise CheckFailed(f"{way} loses {wrong:.0%} of the frames")
    best = max(map(str, _BATCHES), key=meter.rate)
    say(", ".join(f"batch {n}: {meter.rate(str(n)):.1f}" for n in _BATCHES) + " frames a second")
    name = f"model / Sionna at its best batch, {best}"
    return [Figure(name, meter.rate("model") / meter.rate(best), least=20)]


def _sionna(list_size: int) -> Any:
    try:
        import torch
        from sionna.phy.fec.polar import Polar5GDecoder, Polar5GEncoder
    except ImportError as error:
        raise InputError(f"PART=model needs Sionna: pip install sionna-no-rt ({error})") from None
    torch.set_num_threads(1)
    decoder = Polar5GDecoder(Polar5GEncoder(_CODE.a, _CODE.g), "SCL", list_size)

    def decode(llrs: Any) -> Any:
        with torch.inference_mode():  # Its LLRs have the other sign.
            return decoder(torch.from_numpy(-llrs.astype(np.float32))).numpy()

    return decode
