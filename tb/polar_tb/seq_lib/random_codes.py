"""Codes made up leaf by leaf, for decoders that cut their own nodes."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from polar_model.code import FROZEN, INFO, PARITY, SHORTENED, Check, PolarCode
from polar_model.crc import CRCS
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.protocol.leaves_packet import leaf_beats
from polar_tb.core.frame import Frame
from polar_tb.seq_lib.stimulus import Stimulus


def random_code(make: Stimulus, n: int, parity: bool = True) -> PolarCode:
    """Draw leaves in runs and in patterns that are nearly nodes, with every role."""
    roles = _subtree(make, n)
    for role in [SHORTENED, FROZEN] + [PARITY] * parity:
        roles[make.rng.random(n) < make.pick((0, 0, 0.02, 0.1))] = role
    roles[make.below(n)] = INFO
    fitting = [crc for crc in CRCS if crc.length < (roles == INFO).sum()]
    return PolarCode(roles.tobytes(), Check(make.pick(fitting)))


def _subtree(make: Stimulus, size: int) -> np.ndarray:
    if size > 1 and make.below(max(size // 4, 2)):
        halves = _subtree(make, size // 2), _subtree(make, size // 2)
        return np.concatenate(sorted(halves, key=np.sum) if make.below(4) else halves)
    frozen = make.pick((0, 1, 2, size - 1, size, size))
    return (np.arange(size) >= frozen).astype(np.uint8)


def any_llrs(make: Stimulus, config: bytes, n: int) -> Frame:
    """Send LLRs that mostly favour 0, with no codeword behind them."""
    rules = make.model.arithmetic
    llrs = make.rng.normal(0.4, 0.3, n) * rules.llr_max * np.where(make.rng.random(n) < 0.1, -1, 1)
    return Frame(config, packets.pack_llrs(rules.quantise(llrs)))


def miscounted(make: Stimulus) -> Iterator[Frame]:
    """Yield packets with a beat too few or too many, and with one leaf's role changed."""
    for nr in make.fitting([("ul", 20, 32), ("dl", 40, 200), ("ul", 300, 1024)]):
        good = make.noisy(nr)[0]
        words, zeros = packets.to_words(good.config), [0] * 70
        for changed in words[:-1], words[:2], words + zeros[:1], words + zeros:
            yield Frame(packets.from_words(changed), good.llrs)
    # All information is in the first block, so K does not tell that the second is missing.
    front = any_llrs(make, make.model.configure(PolarCode.plain(64, range(20, 64))), 64)
    for end in range(2 * packets.WORD_BYTES, len(front.config), packets.WORD_BYTES):
        yield Frame(front.config[:end], front.llrs)
    for n in 32, make.model.n_max:  # No information leaf where all should be, and the other way.
        for given, roles in ([INFO] * n, [FROZEN] * n), ([FROZEN] * (n - 1) + [INFO], [INFO] * n):
            config = make.model.configure(PolarCode(bytes(given)))
            head, _, tail = config.rpartition(leaf_beats(bytes(given)))
            yield any_llrs(make, head + leaf_beats(bytes(roles)) + tail, n)
    good = make.noisy(NrConfig("ul", 40, 128))[0]
    for _ in range(6):  # Some of these are still legal.
        words = packets.to_words(good.config)
        words[-1 - make.below(4)] ^= 1 << make.below(64)
        yield replace(good, config=packets.from_words(words), nr=None)
