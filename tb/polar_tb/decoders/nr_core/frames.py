"""Makers of the frames that only the complete core takes: scrambled ones and blind ones."""

from dataclasses import replace

import numpy as np

from polar_model import channel
from polar_model.decoding import host
from polar_model.nr_core.request import Request, with_fields
from polar_model.protocol import packets
from polar_model.util.arrays import Bits, Reals
from polar_tb.seq_lib import Frame, Stimulus


def on_air(wanted: Request, payload: Bits, size: int = 0, rnti: int = 0) -> Bits:
    """Return the G bits of a payload with one of the request's sizes and RNTIs."""
    coded = wanted.codes[size].encode(payload, wanted.rntis[rnti])
    return coded if (flips := wanted.scrambling) is None else coded ^ flips


def received(make: Stimulus, wanted: Request, llrs: Reals) -> Frame:
    """Send true LLRs. What fills the last beat is random, since it must not count."""
    nr = wanted.config
    [values] = host.port_llrs(make.model, nr, llrs, make.model.arithmetic.steps_for(nr.k, nr.n))
    values[nr.g :] = make.rng.integers(-128, 128, len(values) - nr.g)
    return Frame(wanted.pack(), packets.pack_llrs(values), nr, wanted.rnti, whole=True)


def sent(
    make: Stimulus, wanted: Request, size: int = 0, rnti: int = 0, margin_db: float | None = None
) -> Frame:
    """With no margin above its code's threshold, the frame has no noise and has to decode."""
    nr = wanted.codes[size]
    bits = on_air(wanted, payload := make.bits(nr.a), size, rnti)
    if margin_db is not None:
        esn0_db = channel.threshold_db(nr.k, nr.e) + margin_db
        return received(make, wanted, channel.awgn(bits, esn0_db, make.rng))
    frame = received(make, wanted, np.where(bits, -1, 1) * make.rng.uniform(4, 12, nr.g))
    attempt = wanted.rntis.index(wanted.rntis[rnti])
    return replace(frame, must_decode=payload, must_show=(("attempt", attempt),))


def changed(frame: Frame, **fields: int) -> Frame:
    """Overwrite fields of the configuration. The model says what is then due."""
    return Frame(with_fields(frame.config, **fields), frame.llrs)
