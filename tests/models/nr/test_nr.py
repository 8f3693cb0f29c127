import json

import numpy as np
import pytest

from helpers import ROOT, bits, records, reference
from polar_model import tables
from polar_model.code import INFO, PARITY, SHORTENED, Check, PolarCode, transform
from polar_model.crc import CRC6, CRC8, CRC11, CRC16, CRC24C, to_bits
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig, coded_range
from polar_model.nr.draw import random_config


def test_tables_equal_the_reference():
    known = json.loads(reference("nr_polar_tables.json").read_text()).values()
    for table in tables.RELIABILITY, tables.INPUT_INTERLEAVER, tables.SUBBLOCK_INTERLEAVER:
        assert table.tolist() in known


@pytest.mark.parametrize("path", sorted(ROOT.glob("vectors/*.jsonl")), ids=lambda path: path.stem)
def test_stored_known_answers(path):
    for frame in records(path.read_text()):
        if "coded" in frame:
            config = NrConfig(frame["link"], frame["A"], frame["G"])
            coded = config.encode(bits(frame["payload"]), frame.get("rnti", 0))
            assert np.array_equal(coded, bits(frame["coded"]))


@pytest.mark.parametrize(("crc", "check"), [(CRC8, 0xEA), (CRC16, 0x31C3)])
def test_crc_gives_the_catalogued_check_value(crc, check):
    message = np.unpackbits(np.frombuffer(b"123456789", np.uint8))
    assert np.array_equal(crc.parity(message), to_bits(check, crc.length))


@pytest.mark.parametrize(
    "check", [Check(CRC6), Check(CRC11), Check(CRC24C, True), Check(CRC24C, True, True)]
)
def test_any_one_wrong_bit_fails_the_crc(check):
    payload = np.random.default_rng(1).integers(0, 2, 40, np.uint8)
    info = check.attach(payload, 0xBEEF)
    got, holds = check.detach(info, 0xBEEF)
    assert holds and np.array_equal(got, payload)
    assert not check.detach(info ^ np.eye(len(info), dtype=np.uint8), 0xBEEF)[1].any()
    assert check.detach(info, 0xBEEE)[1] == (not check.masked)


def test_rate_recovery_undoes_rate_matching():
    rng, modes = np.random.default_rng(2), set()
    for _ in range(300):
        config = random_config(rng)
        payload = rng.integers(0, 2, config.a, np.uint8)
        recovered = config.recover(1.0 - 2.0 * config.encode(payload, 77))
        for llr, part in zip(recovered, config.split(payload), strict=True):
            assert np.array_equal((llr < 0)[llr != 0], config.code.encode(part, 77)[llr != 0])
            assert np.array_equal(np.isinf(llr), config.code.roles == SHORTENED)
            assert np.abs(llr[np.isfinite(llr)]).sum() == config.e
        assert np.array_equal(config.join(list(config.split(payload))), payload)
        assert config.code.k == config.k
        assert config.code.leaves.count(PARITY) == 3 * (config.link == "ul" and config.a < 20)
        modes.add((config.link, config.mode, config.segments))
    assert len(modes) == 10


def test_transform_is_the_kronecker_power():
    matrix = np.array([[1]])
    for _ in range(5):
        matrix = np.kron([[1, 0], [1, 1]], matrix)
    u = np.random.default_rng(3).integers(0, 2, 32, np.uint8)
    assert np.array_equal(transform(u), u @ matrix % 2)


@pytest.mark.parametrize(("link", "a"), [("dl", 1), ("dl", 140), ("ul", 19), ("ul", 1013)])
def test_the_ends_of_g_are_legal_and_the_next_are_not(link, a):
    legal = coded_range(link, a)
    for inside, outside in (legal[0], legal[0] - 1), (legal[-1], legal[-1] + 1):
        assert NrConfig(link, a, inside).code.k > 0
        with pytest.raises(InputError, match=f"G={outside} is illegal"):
            NrConfig(link, a, outside)


def test_plain_code():
    code = PolarCode.plain(16, range(7), CRC6)
    assert (code.n, code.k, code.payload_bits) == (16, 9, 3)
    assert np.array_equal(transform(code.encode(bits("101")))[code.roles == INFO][:3], bits("101"))
    for n, frozen, words in (24, [], "power of two"), (16, [16], "outside"), (8, [0, 1], "payload"):
        with pytest.raises(InputError, match=words):
            PolarCode.plain(n, frozen, CRC6)
