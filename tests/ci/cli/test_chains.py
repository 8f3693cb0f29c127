"""Scrambling, the whole PBCH and the sidelink, through `encode`, `decode` and `frames`."""

import pytest

from helpers import jsonl, records, reference, run
from polar_model.formats.frames import bit_string
from polar_model.nr.scrambling import gold

DECODE = "--top=srlist", "--list=2"
FIELDS = "mib", "sfn", "half_frame", "k_ssb_msb", "ssb_index"
PBCH = {"link": "bch", "n_id": 17, "l_max": 8, "ssb_index": 5, "sfn": 0b101100_0110}
PBCH |= {"mib": "0" + "101100" + "10011010001110100", "half_frame": 1, "k_ssb_msb": 1}


@pytest.fixture
def through(tmp_path, capsys):
    def call(command, frames, *options):
        (tmp_path / "f.jsonl").write_text(jsonl(frames))
        return run(capsys, command, tmp_path / "f.jsonl", *options)

    return call


def received(frame, *keys):
    """Keep only what a receiver knows."""
    known = {key: frame[key] for key in ("link", "A", "G", "rnti", *keys) if key in frame}
    return known | {"llr": [1 - 2 * int(bit) for bit in frame.get("scrambled", frame["coded"])]}


@pytest.mark.parametrize("top", [DECODE, ("--top=nr_core",)], ids=["srlist", "nr_core"])
@pytest.mark.parametrize("chain", ["pbch", "pdcch", "pucch", "psbch", "sci2"])
def test_the_reference_chains_encode_to_their_bits_and_decode_on_the_rtl(through, chain, top):
    cases = records(reference(f"chains/{chain}.jsonl").read_text())
    for case in cases:
        case.setdefault("link", chain)
        case.setdefault("n_id", case.get("n_cell_id", case.get("n_sl_id")))
    unsaid = "coded", "scrambled", *["payload"] * (chain == "pbch")
    _, sent, _ = through("encode", [{k: v for k, v in c.items() if k not in unsaid} for c in cases])
    for key in "payload", "coded", "scrambled":
        assert [frame.get(key) for frame in sent] == [case.get(key) for case in cases]

    heard = [received(case, "n_id", "n_rnti", "ssb_index", "l_max") for case in cases]
    for frame in heard if chain == "pbch" else ():
        frame["ssb_index"] %= 8  # The rest is in the payload.
    _, decoded, message = through("decode", heard, *top, "--engine=rtl")
    for key in "payload", *FIELDS:
        assert [frame.get(key) for frame in decoded] == [case.get(key) for case in cases]
    assert all(frame["crc_ok"] for frame in decoded) and "polardv:" not in message


def test_the_recordings_of_the_pbch_give_their_mib(through):
    cases = records(reference("nr_pbch_capture.jsonl").read_text())
    cell = "--nid=500", "--ssb=0", "--lmax=8"
    _, decoded, _ = through("decode", cases, *DECODE, *cell, "--values=descrambled")
    assert [frame["mib"] for frame in decoded] == [case["mib"] for case in cases]


@pytest.mark.parametrize("c_init", [0, 1, 0x4E21_01F4, (1 << 31) - 1])
def test_the_gold_sequence_follows_its_definition(c_init):
    x1, x2 = [1] + [0] * 30, [c_init >> bit & 1 for bit in range(31)]
    for n in range(1700):
        x1.append(x1[n + 3] ^ x1[n])
        x2.append(x2[n + 3] ^ x2[n + 2] ^ x2[n + 1] ^ x2[n])
    assert gold(c_init, 90, 7).tolist() == [x1[n] ^ x2[n] for n in range(1607, 1697)]


@pytest.mark.parametrize(
    ("code", "identities", "c_init", "start"),
    [
        ("dl 40 108", "--nid=500 --nrnti=0xFFEF", 0x7FEF << 16 | 500, 0),
        ("ul 20 64", "--nid=1023 --nrnti=9", 9 << 15 | 1023, 0),
        ("bch 32 864", "--nid=1007 --ssb=43 --lmax=64", 1007, 3 * 864),
        ("psbch 32 1386", "--nid=671", 671, 0),
    ],
)
def test_each_link_has_its_sequence(through, capsys, code, identities, c_init, start):
    code = [
        f"--{name}={value}" for name, value in zip(("link", "a", "g"), code.split(), strict=True)
    ]
    _, [sent], _ = run(capsys, "frames", *code, *identities.split(), "--snr=9")
    mask = "".join("01"[a != b] for a, b in zip(sent["coded"], sent["scrambled"], strict=True))
    assert mask == bit_string(gold(c_init, sent["G"], start))
    bare = {key: sent[key] for key in ("link", "A", "G", "rnti", "payload", "llr") if key in sent}
    _, [again], _ = through("encode", [bare], *identities.split())
    assert again["scrambled"] == sent["scrambled"]
    for frame, options in (sent, ""), (bare, identities), (again, "--values=bits"):
        _, [got], _ = through("decode", [frame], *DECODE, *options.split())
        assert (got["payload"], got["crc_ok"]) == (sent["payload"], True)


@pytest.mark.parametrize("more", [{}, {"l_max": 64, "ssb_index": 45, "k_ssb_msb": None}])
def test_the_fields_of_a_pbch_come_back(through, more):
    _, [sent], _ = through("encode", [wanted := PBCH | more])
    _, [got], _ = through("decode", [received(sent, "n_id", "l_max")], *DECODE, "--ssb=5")
    assert [got[key] for key in FIELDS] == [wanted[key] for key in FIELDS]
    assert through("encode", [sent])[1] == [sent]


def test_frames_are_sent_over_the_channel_that_is_named(capsys):
    """At this Eb/N0, AWGN gives no error. In fading, 1 bit of BPSK in 100 and 2 of 16-QAM fail."""

    def errors(*over):
        code = "--link=ul", "--a=1000", "--g=1024", "--snr=14", "--frames=20"
        frames = run(capsys, "frames", *code, *over)[1]
        pairs = (pair for one in frames for pair in zip(one["llr"], one["coded"], strict=True))
        return sum((llr < 0) != (bit == "1") for llr, bit in pairs) / (20 * 1024)

    assert errors() == 0
    assert errors("--channel=rayleigh") == pytest.approx(0.010, rel=0.2)
    assert errors("--channel=rayleigh", "--modulation=16qam") == pytest.approx(0.019, rel=0.2)


def test_sci2_is_the_downlink_with_no_rnti_and_interleaved(through):
    frame = {"link": "sci2", "A": 12, "G": 36, "rnti": 77, "payload": "110100101110"}
    _, [sci2, dl], _ = through("encode", [frame, frame | {"link": "dl", "rnti": 0}])
    assert sci2["coded"][:8] == "".join(dl["coded"][at] for at in (0, 8, 15, 21, 26, 30, 33, 35))
    _, [got], _ = through("decode", [received(sci2)], *DECODE)
    assert (got["payload"], got["crc_ok"]) == (frame["payload"], True)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"n_id": 1008}, "n_id on bch must be 0 to 1007"),
        ({"n_id": None}, "mib needs the cell's n_id"),
        ({"l_max": 10}, "l_max must be 4, 8 or 64"),
        ({"l_max": 4}, "ssb_index must be 0 to 3"),
        ({"ssb_index": None}, "--ssb and --lmax"),
        ({"l_max": 64}, "there is no k_ssb_msb"),
        ({"k_ssb_msb": None}, "k_ssb_msb is needed"),
        ({"sfn": 6}, "bits 1 to 6 of mib say 704 to 719"),
        ({"half_frame": 2}, "half_frame must be 0 or 1"),
        ({"mib": "01"}, "mib has 2 bits"),
        ({"payload": "0" * 32}, "payload is not what mib"),
        ({"link": "BCH"}, "unknown link 'BCH'"),
        ({"link": "psbch", "G": 1400}, "G must be 1386 or 1782"),
        ({"link": "sci2", "A": 35, "G": 4097}, "G must be 59 to 4096"),
        ({"link": "sci2", "A": 2, "G": 40, "payload": "01"}, "n_id does not apply"),
    ],
)
def test_a_wrong_field_is_named(through, change, words):
    status, out, message = through("encode", [PBCH | change])
    assert (status, out) == (2, []) and words in message
