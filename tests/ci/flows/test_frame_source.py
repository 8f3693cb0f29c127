"""A file that is misread never passes in silence, and its message names the cause."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from helpers import passing, records, results, run
from polar_flow import cli
from polar_flow.flows.code_choice import CodeChoice
from polar_model.channel import awgn, threshold_db
from polar_model.code import FROZEN
from polar_model.crc import CRC6, NO_CRC
from polar_model.formats.frames import bit_string
from polar_model.nr.config import NrConfig
from polar_model.nr.lookalikes import Sionna, WithoutOnes
from polar_model.nr.plain import PlainConfig, by_reliability
from polar_model.nr.scrambling import Scrambling
from polar_tb.dut import Dut

DL, UL, CRC_6 = NrConfig("dl", 41, 216), NrConfig("ul", 40, 128), NrConfig("ul", 14, 96)
CAUSES = "--positive", "another RNTI", "leading ones", "differs from", "recovered", "are scrambled"
CAPTURES = Path(__file__).with_name("captures")
CASES = records((CAPTURES / "index.jsonl").read_text())


def sent(config, count=3, rnti=0, scrambling=None, margin_db=3):
    rng = np.random.default_rng(count)
    payloads = rng.integers(0, 2, (count, config.a), np.uint8)
    coded = [config.encode(payload, rnti) for payload in payloads]
    coded = [scrambling.scramble(config, word) for word in coded] if scrambling else coded
    esn0 = threshold_db(config.k, config.e) + margin_db
    return [*map(bit_string, payloads)], np.array([awgn(word, esn0, rng) for word in coded])


def code(config):
    return f"--link={config.link}", f"--a={config.a}", f"--g={config.g}"


@pytest.fixture
def decode(tmp_path, capsys):
    def call(llrs, *options):
        np.savetxt(tmp_path / "llr.txt", llrs, "%.5g")
        status, out, message = run(capsys, "decode", tmp_path / "llr.txt", "--top=srlist", *options)
        assert status == 0, message
        return out, message

    return call


def named(message):
    return [cause for cause in CAUSES if cause in message]


def payloads_of(frames):
    return [frame["payload"] for frame in frames if frame["crc_ok"]]


@pytest.mark.parametrize("config", [DL, UL, CRC_6, NrConfig("ul", 400, 1100)], ids=str)
def test_a_good_file_gets_no_message_and_the_other_sign_is_named(decode, config):
    payloads, llrs = sent(config, 20)
    frames, message = decode(llrs, *code(config))
    assert (payloads_of(frames), message) == (payloads, "")
    assert "give --positive 1" in (message := decode(-llrs, *code(config))[1])
    assert named(message) == ["--positive"]
    assert "give --positive 0" in decode(llrs, *code(config), "--positive=1")[1]


def test_a_lone_frame_of_the_other_sign_that_passes_crc6_is_caught(decode):
    answers = [decode(-llr, *code(CRC_6)) for llr in sent(CRC_6, 24)[1]]
    assert any(frames[0]["crc_ok"] for frames, _ in answers)
    assert all("give --positive 1" in message for _, message in answers)


def test_another_rnti_is_named_and_any_finds_it(decode):
    payloads, llrs = sent(DL, rnti=0x163, margin_db=6)
    message = decode(llrs, *code(DL), "--rnti=7")[1]
    assert "give --rnti 0x163" in message and named(message) == ["another RNTI"]
    assert "0x162 with the other sign" in message
    several = [sent(DL, rnti=rnti, margin_db=6)[1][0] for rnti in (0x163, 0x9000, 0x4444)]
    assert "several RNTIs, so give --rnti any" in decode(several, *code(DL), "--rnti=7")[1]
    noise = np.random.default_rng(1).normal(size=DL.g)
    frames, _ = decode([*llrs, noise], *code(DL), "--rnti=ANY")
    assert payloads_of(frames) == payloads
    assert [frame["rnti"] for frame in frames] == [0x163] * 3 + [None]


@pytest.mark.parametrize(
    ("config", "sign", "causes"),
    [
        (WithoutOnes("dl", 26, 140), 1, ["leading ones"]),
        (Sionna("dl", 40, 216), -1, ["--positive", "leading ones"]),
        (Sionna("dl", 8, 100), 1, ["differs from"]),
        (Sionna("ul", 16, 64), 1, ["differs from"]),
        (Sionna("ul", 290, 785), -1, ["--positive", "differs from"]),
    ],
    ids=str,
)
def test_the_codes_of_other_tools_are_named(decode, config, sign, causes):
    message = decode(sign * sent(config, 8)[1], *code(config))[1]
    assert named(message) == causes and "Sionna" in message


@pytest.mark.parametrize(
    "config", [UL, NrConfig("dl", 36, 116), NrConfig("ul", 400, 2048)], ids=str
)
def test_recovered_llrs_are_read_and_named(decode, config):
    payloads, llrs = sent(config, 4)
    recovered = np.array([config.recover(llr).ravel() for llr in llrs])
    assert payloads_of(decode(recovered, *code(config), "--values=recovered")[0]) == payloads
    if config.g == config.segments * config.n:
        assert named(decode(recovered, *code(config))[1]) == ["recovered"]


@pytest.mark.parametrize(
    ("config", "scrambling", "flags"),
    [
        (DL, Scrambling.of("dl", 40000, 0xC123), "--nid 40000 --nrnti 49443"),
        (UL, Scrambling.of("ul", 758, 60000), "--nid 758 --nrnti 60000"),
        (NrConfig("bch", 32, 864), Scrambling.of("bch", 500, 0, 6, 8), "--nid 500 --ssb 6"),
        (NrConfig("psbch", 32, 1782), Scrambling.of("psbch", 336), "--nid 336"),
    ],
    ids=["dl", "ul", "bch", "psbch"],
)
def test_the_identities_of_scrambled_frames_are_found(decode, config, scrambling, flags):
    payloads, llrs = sent(config, 3, 0xC123, scrambling, 4 if config.g < 800 else 8)
    options = *code(config), "--rnti=0xC123"
    assert flags in (message := decode(llrs, *options)[1]) and named(message) == ["are scrambled"]
    options += (*flags.split(), "--lmax=8")
    assert payloads_of(decode(llrs, *options)[0]) == payloads
    assert "descrambled already" in decode(sent(config, 3, 0xC123)[1], *options)[1]


@pytest.mark.parametrize("rnti", ["0", "any"])
def test_the_identities_are_found_without_the_rnti(decode, rnti):
    llrs = sent(DL, 3, 0xC123, Scrambling.of("dl", 500, 0xC123), 6)[1]
    message = decode(llrs, *code(DL), f"--rnti={rnti}")[1]
    assert "give --nid 500 --nrnti 49443 --rnti 0xc123" in message


@pytest.mark.parametrize(("link", "taken_for"), [("bch", "dl"), ("sci2", "dl"), ("dl", "sci2")])
def test_another_link_is_named(decode, link, taken_for):
    message = decode(sent(NrConfig(link, 32, 864))[1], *code(NrConfig(taken_for, 32, 864)))[1]
    assert f"give --link {link}" in message and not named(message)


def test_inverted_bits_are_not_sent_to_an_option_that_bits_refuse(decode):
    message = decode(sent(UL, margin_db=30)[1] > 0, *code(UL), "--values=bits")[1]
    assert "every bit seems to be inverted" in message and not named(message)


@pytest.mark.parametrize("config", [DL, UL, CRC_6, NrConfig("dl", 140, 170)], ids=str)
def test_noise_is_blamed_on_no_cause(decode, config):
    message = decode(np.random.default_rng(1).normal(size=(40, config.g)), *code(config))[1]
    assert "none of the usual causes fits" in message and not named(message)


def test_values_with_no_sign_and_silence_get_a_warning(decode):
    [whole] = np.rint(sent(UL, 1)[1] * 4).clip(-63, 63).astype(int)
    assert "give --values bits" in decode(whole < 0, *code(UL))[1]
    assert "give --stored unsigned --width 8" in decode(whole % 256, *code(UL))[1]
    assert "--stored bin --width 4" in decode([int(f"{v % 16:b}") for v in whole], *code(UL))[1]
    assert "1 of 3 frames in" in decode([whole, 0 * whole, whole], *code(UL))[1]
    assert "all zeros" in decode(0 * whole, *code(UL), "--values=bits")[1]


def test_frames_of_one_sign_get_a_warning_wherever_they_stand(decode):
    [llr] = sent(UL, 1)[1]
    timed = np.column_stack([10 * np.arange(UL.g), llr])
    assert re.search("1 of 2 frames .* no negative value.*--variable", decode(timed, *code(UL))[1])
    stray = [-1, *np.rint(4 * llr[1:]) % 256]
    assert re.search("almost no negative .* --width 8", decode(stray, *code(UL))[1])
    message = decode(-abs(llr), *code(UL), "--positive=1")[1]
    assert "no positive value, so it holds no LLRs unless every coded bit is 0" in message
    assert decode(sent(UL, 1)[1], *code(UL))[1] == ""


def test_shortened_bits_do_not_hide_silence(decode):
    config = NrConfig("ul", 80, 108)
    silence = config.recover(np.zeros(config.g)).clip(max=1e20)
    assert "all zeros" in decode(silence, *code(config), "--values=recovered")[1]


def test_text_that_is_read_as_raw_binary_is_blamed_on_stored(tmp_path, capsys):
    (file := tmp_path / "llr.txt").write_text("-12\n" * UL.g)
    assert (
        "check --stored"
        in run(capsys, "decode", file, "--top=srlist", *code(UL), "--stored=int8")[2]
    )


def test_a_plain_code_goes_through_every_command(decode, tmp_path, capsys):
    config = PlainConfig(by_reliability(64, 30, CRC6))
    payloads, llrs = sent(config)
    frames, _ = decode(llrs, "--n=64", "--k=30", "--crc=crc6")
    assert payloads_of(frames) == payloads and (frames[0]["N"], frames[0]["K"]) == (64, 30)
    np.savetxt(mask := tmp_path / "mask.txt", config.code.roles == FROZEN)
    options = "--n=64", f"--frozen={mask}", "--frozen-as=mask", "--crc=crc6", "--list=2"
    file, out = tmp_path / "llr.txt", f"--out={tmp_path / 'out'}"
    assert payloads_of(decode(llrs, *options, "--engine=rtl")[0]) == payloads
    assert payloads_of(run(capsys, "decode", file, "--top=fastssc", *options[:-1])[1]) == payloads
    assert cli.main(["export", str(file), "--top=srlist", *options, out]) == 0
    assert "wrote 3 frames" in capsys.readouterr().out
    passing("sim", f"--vectors={file}", "--top=srlist", *options, out)
    assert results(tmp_path / "out")["frames"] == 3
    assert "best leaf and not the worst" in decode(llrs, *options, "--frozen-as=info-mask")[1]


def test_a_frozen_set_that_counts_from_1_gets_a_warning(decode, tmp_path):
    config = PlainConfig(by_reliability(32, 16, NO_CRC))
    (payloads, llrs), leaves = sent(config), np.flatnonzero(config.code.roles == FROZEN)
    options = "--n=32", f"--frozen={tmp_path / 'set.txt'}"
    np.savetxt(tmp_path / "set.txt", leaves)
    frames, message = decode(llrs, *options)
    assert (payloads_of(frames), message) == (payloads, "")
    np.savetxt(tmp_path / "set.txt", leaves + 1)
    assert "count from 0, not from 1" in decode(llrs, *options)[1]
    dut = Dut("unrolled").changed(N=32, FROZEN=tmp_path / "set.txt")
    assert "not from 1" in "".join(dut.spec.rtl.warnings(dut.settings))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("decode --rnti=any --engine=rtl", "needs --engine model"),
        ("export --rnti=any", "only in decode"),
        ("decode --nrnti=5", "--nrnti needs --nid"),
        ("decode --stored=hex", "needs --width"),
        ("decode --width=8", "need --stored"),
        ("decode --values=bits --positive=1", "has no sign"),
        ("decode --n=64 --k=9", "a code is needed"),
        ("export --channel=rayleigh", "do not apply"),
    ],
)
def test_options_that_do_not_go_together_are_refused(tmp_path, capsys, options, words):
    np.savetxt(file := tmp_path / "llr.txt", sent(DL)[1])
    status, out, message = run(capsys, *options.split(), file, "--top=srlist", *code(DL))
    assert (status, out) == (2, []) and words in message


def test_a_plain_code_takes_no_identity(tmp_path, capsys):
    np.savetxt(file := tmp_path / "llr.txt", sent(UL)[1])
    status, _, message = run(capsys, "decode", file, "--top=srlist", "--n=128", "--k=9", "--nid=3")
    assert status == 2 and "a plain code is not scrambled" in message


def case_name(case):
    return case["file"]


def answer(capsys, case):
    """Return the frozen leaves or the decoded frames, and the messages."""
    options, flags = case["options"].split(), (case["flags"] or "").split()
    if case["command"] == "fer":
        given = dict(zip(options[::2], options[1::2], strict=True))
        k = int(given["--k"]) if "--k" in given else None
        choice = CodeChoice(n=64, k=k, frozen=case["file"], frozen_as=flags[1])
        return np.flatnonzero(choice.config().code.roles == FROZEN).tolist(), ""
    status, frames, message = run(capsys, "decode", case["file"], *options, *flags)
    assert status == 0, message
    return frames, message


@pytest.mark.parametrize("case", CASES, ids=case_name)
def test_a_file_of_another_tool_gives_its_answer_or_names_its_flag(
    capsys, monkeypatch, tmp_path, case
):
    monkeypatch.chdir(CAPTURES)
    (got, message), right, options = answer(capsys, case), case["right"], case["options"].split()
    if case["command"] == "fer":
        assert got == right["frozen"]
        status, _, message = run(capsys, "fer", *options, f"--out={tmp_path}")
        assert status == 2 and case["flags"] in message
        return
    if "payloads" in right:
        assert [frame["payload"] for frame in got] == right["payloads"]
    if "rnti" in right:
        assert got[0]["rnti"] == right["rnti"]
    due = {"no_ones.mat": "leading ones", "silence.txt": "all zeros"}.get(case["file"])
    assert due in message if due else not message and all(frame["crc_ok"] for frame in got)
    if case["flags"]:
        assert case["flags"].split()[0] in run(capsys, "decode", case["file"], *options)[2]


def respelt(text):
    """Yield it with other line ends, letter case, and separators within and in place of lines."""
    yield from (text.replace("\n", end) for end in ("\r\n", "\r", " \n\n"))
    yield from (text.upper(), text.lower(), text.strip(), f"\ufeff{text}")
    within = r"(?<=[0-9])(, ?| )(?=-?[0-9])"
    is_column = not re.search(r"[ ,]", text.removeprefix("// soft bits\n"))
    for mark in ",", ", ", ";", "\t", " ":
        between = r"(?<=[0-9a-f])\n(?=-?[0-9a-f])" if is_column else within
        yield re.sub(between, mark, text)


@pytest.mark.parametrize(
    "case", [case for case in CASES if not case["file"].endswith((".mat", ".dat"))], ids=case_name
)
def test_the_same_file_in_another_spelling_reads_alike(capsys, monkeypatch, tmp_path, case):
    monkeypatch.chdir(shutil.copytree(CAPTURES, tmp_path / "copy"))
    right, path = answer(capsys, case), Path(case["file"])
    for text in respelt(path.read_text()):
        path.write_bytes(text.encode())
        assert answer(capsys, case) == right, ascii(text[:60])
