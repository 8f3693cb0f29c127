"""`polardv frames`, `encode` and `decode`."""

import pytest

from helpers import assert_refused, jsonl, passing, polardv, records, reference, results
from polar_flow import cli

DECODE = ("decode", "-", "--top", "srlist")


@pytest.fixture(scope="module")
def frames():
    sizes = [("dl", 5, 100), ("dl", 80, 432), ("bch", 32, 864), ("ul", 14, 60), ("ul", 401, 1201)]
    made = [
        passing("frames", f"--link={n}", f"--a={a}", f"--g={g}", "--snr=9") for n, a, g in sizes
    ]
    return records("".join(made))


def test_encode_reproduces_the_reference():
    path = reference("nr_polar_encode.jsonl")
    cases = records(path.read_text())
    assert [frame["coded"] for frame in records(passing("encode", path))] == [
        c["coded"] for c in cases
    ]


def test_encode_refuses_the_references_illegal_cases(tmp_path, capsys):
    for case in records(reference("nr_polar_illegal.jsonl").read_text()):
        (tmp_path / "f.jsonl").write_text(jsonl([case | {"payload": "0" * case["A"]}]))
        assert cli.main(["encode", str(tmp_path / "f.jsonl")]) == 2
        assert "is illegal" in capsys.readouterr().err


@pytest.mark.long
def test_the_rtl_recovers_the_reference_frames_as_often_as_their_decoder():
    path = reference("nr_polar_decode.jsonl")
    cases = records(path.read_text())
    decoded = records(passing("decode", path, "--top=srlist", "--list=8", "--engine=rtl"))
    ours = [
        d["crc_ok"] and d["payload"] == c["payload"] for c, d in zip(cases, decoded, strict=True)
    ]
    theirs = [case["l8_outcome"] == "correct" for case in cases]
    differ = sum(a != b for a, b in zip(ours, theirs, strict=True))
    assert differ <= len(cases) // 10
    assert sum(theirs) - sum(ours) <= 2 * differ**0.5  # McNemar's test, at two sigma.


@pytest.mark.parametrize("top", ["srlist", "nr_core"])
def test_the_rtl_recovers_the_broadcast_recordings(top):
    path = reference("nr_pbch_capture.jsonl")
    decoded = records(passing("decode", path, f"--top={top}", "--engine=rtl"))
    wanted = [(case["payload"], True) for case in records(path.read_text())]
    assert [(frame["payload"], frame["crc_ok"]) for frame in decoded] == wanted


def test_both_engines_return_the_payloads_in_the_same_cycles(frames):
    by_model = passing(*DECODE, stdin=jsonl(frames))
    assert passing(*DECODE, "--engine", "rtl", stdin=jsonl(frames)) == by_model
    got = [(frame["payload"], frame["crc_ok"]) for frame in records(by_model)]
    assert got == [(frame["payload"], True) for frame in frames]


def test_the_scale_of_the_llrs_does_not_matter_unless_it_is_fixed():
    near_threshold = records(passing("frames", "--frames=40"))

    def decode(factor, *options):
        scaled = [f | {"llr": [value * factor for value in f["llr"]]} for f in near_threshold]
        return records(passing(*DECODE, *options, stdin=jsonl(scaled)))

    assert decode(1000) == decode(1) == decode(0.001)
    assert decode(0.001, "--scale=2") != decode(1, "--scale=2") == decode(1 / 1024, "--scale=2048")


def test_another_users_frame_fails_the_crc(frames):
    [got] = records(
        passing(*DECODE, stdin=jsonl([frames[1] | {"rnti": frames[1]["rnti"] ^ 0xA5A5}]))
    )
    assert not got["crc_ok"]


def test_a_bad_line_gives_no_output_at_all(frames):
    short = frames[0] | {"llr": frames[0]["llr"][1:]}
    assert_refused(
        polardv(*DECODE, stdin=jsonl([frames[0], short])), "line 2", "99 values but G=100"
    )
    assert_refused(
        polardv("encode", "-", stdin=jsonl([frames[0] | {"payload": "1"}])), "1 bits but A=5"
    )
    assert_refused(polardv(*DECODE, "--nmax=512", stdin=jsonl(frames)), "line 5", "N=1024")


def test_llrs_of_the_other_sign_from_a_spreadsheet(tmp_path):
    code = "--link=dl", "--a=40", "--g=128"
    [sent] = records(passing("frames", *code, "--snr=9"))
    (file := tmp_path / "llr.csv").write_text("".join(f"{-value}\n" for value in sent["llr"]))
    options = "--top=srlist", *code, f"--rnti={hex(sent['rnti'])}"
    done = polardv("decode", file, *options)
    assert done.returncode == 0 and not records(done.stdout)[0]["crc_ok"]
    assert "give --positive 1" in done.stderr
    done = polardv("decode", f"--FILE={file}", *options, "--positive=1")
    assert records(done.stdout)[0]["payload"] == sent["payload"] and not done.stderr
    passing("sim", f"--vectors={file}", *options, "--positive=1", f"--out={tmp_path}")
    assert results(tmp_path)["frames"] == 1
