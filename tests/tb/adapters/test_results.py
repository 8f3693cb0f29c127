"""Every bit that a core gives counts in its result."""

import numpy as np
import pytest

from polar_model.code import INFO, transform
from polar_model.decoding.stock import sc_model
from polar_model.nr.codes import Codes, plain_code
from polar_model.protocol import packets
from polar_tb.adapters import StartDone
from polar_tb.adapters.results import Reader
from polar_tb.core.outcome import Mismatch

CONFIG = plain_code(32, 16, crc="crc6")
PAYLOAD = np.arange(10, dtype=np.uint8) % 2
CODEWORD = CONFIG.encode(PAYLOAD)
LEAVES = transform(CODEWORD)
GIVEN = {"codeword": CODEWORD, "leaves": LEAVES, "info": LEAVES[CONFIG.code.roles == INFO]}


def read(output, bits, crc_ok):
    pins = {"start": "s", "done": "d", "llr": "l", "bits": "b", "crc_ok": "ok"}
    reader = Reader(StartDone(**pins, llr_width=6, output=output), Codes(only=CONFIG), len(bits))
    data = np.packbits(bits, bitorder="little").tobytes().ljust(8, b"\0")
    collected = (crc_ok << 31).to_bytes(8, "little") + data
    return packets.unpack_result(reader(sc_model(6).configure(CONFIG.code), collected))


@pytest.mark.parametrize("output", GIVEN)
def test_no_wrong_bit_passes(output):
    fields, payload = read(output, right := GIVEN[output], crc_ok=1)
    assert fields["crc_ok"] and np.array_equal(payload, PAYLOAD)
    for error in np.eye(len(right), dtype=np.uint8):
        with pytest.raises(Mismatch, match=r"output\.(frozen|crc_ok)"):
            read(output, right ^ error, crc_ok=1)


def test_a_right_word_that_is_flagged_fails():
    with pytest.raises(Mismatch, match=r"output\.crc_ok"):
        read("info", GIVEN["info"], crc_ok=0)
