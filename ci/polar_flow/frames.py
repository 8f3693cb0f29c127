"""`polardv frames`: random payloads, encoded and sent over BPSK and AWGN."""

from argparse import Namespace

import numpy as np

from polar_model import channel
from polar_model.frames import bit_string, frame_line
from polar_model.nr.draw import random_config


def main(args: Namespace) -> int:
    rng = np.random.default_rng(args.seed)
    for _ in range(args.frames or 1):
        nr = random_config(rng, args.link, args.a, args.g)
        payload = rng.integers(0, 2, nr.a, np.uint8)
        rnti = int(rng.integers(1 << 16)) if nr.link == "dl" else 0
        coded = nr.encode(payload, rnti)
        if args.snr is None:
            esn0 = channel.threshold_db(nr.k, nr.e)
        else:
            esn0 = channel.esn0_db(args.snr, nr.a, nr.g)
        llr = [float(f"{value:.3g}") for value in channel.awgn(coded, esn0, rng)]
        print(frame_line(nr, rnti, payload=bit_string(payload), coded=bit_string(coded), llr=llr))
    return 0
