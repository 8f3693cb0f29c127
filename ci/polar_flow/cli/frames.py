"""`polardv frames`: random payloads, encoded and sent over a channel."""

from typing import Any

import numpy as np

from polar_flow.cli import command, opt
from polar_model.channel import Channel, esn0_db, threshold_db
from polar_model.errors import InputError
from polar_model.formats.frames import encoded, frame_line
from polar_model.formats.received import Given
from polar_model.nr.draw import random_config
from polar_model.nr.pbch import Broadcast
from polar_model.nr.scrambling import Scrambling


@command(
    opt.link, opt.a, opt.g, opt.sent_rnti, opt.snr, opt.frames, opt.seed, *opt.over, *opt.scrambling
)
def frames(
    snr: float | None,
    frames: int | None,
    seed: int,
    modulation: str | None,
    channel: str | None,
    rnti: int | None = None,
    **code: Any,
) -> None:
    rng, over = np.random.default_rng(seed), Channel.named(modulation, channel)
    link, a, g = (code.pop(name) for name in ("link", "a", "g"))
    identities = Given(**code).merged({})
    if identities and not link:
        raise InputError("--nid needs --link, because each link is scrambled differently")
    if rnti is not None and link != "dl":
        raise InputError("--rnti needs --link dl, because no other link has an RNTI in its CRC")
    scrambling = Scrambling.of(link, **identities) if identities else None
    for _ in range(frames or 1):
        nr = random_config(rng, link, a, g)
        payload = rng.integers(0, 2, nr.a, np.uint8)
        drawn = int(rng.integers(1 << 16)) if nr.link == "dl" else 0
        own = drawn if rnti is None else rnti
        if scrambling and scrambling.link == "bch":  # The payload has to hold this SSB index.
            payload = Broadcast.of(payload, scrambling)[0].payload(scrambling)
        keys, sent = encoded(nr, payload, own, scrambling)
        esn0 = threshold_db(nr.k, nr.e, over) if snr is None else esn0_db(snr, nr.a, nr.g)
        llr = [float(f"{value:.3g}") for value in over.send(sent, esn0, rng)]
        print(frame_line(nr, own, **keys, llr=llr))
