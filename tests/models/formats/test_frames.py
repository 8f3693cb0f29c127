import pytest

from polar_model.errors import InputError
from polar_model.formats.frames import read_frames

LINE = '{"link": "dl", "A": 3, "G": 36, "rnti": 5, "payload": "101", "llr": [1, -2.5], "x": "é"}'


def read(tmp_path, data):
    (tmp_path / "f.jsonl").write_bytes(data)
    return read_frames(
        tmp_path / "f.jsonl",
        lambda f: (str(f.config), f.rnti, f.bits("payload").tolist(), f.numbers("llr").tolist()),
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("between", ["\n", "\r\n", "\r", "\n\n \t\n"])
def test_any_way_of_saving_reads_alike(tmp_path, encoding, between):
    got = read(tmp_path, (LINE + between + LINE).encode(encoding))
    assert got == [("dl A=3 G=36", 5, [1, 0, 1], [1, -2.5])] * 2


@pytest.mark.parametrize(
    ("right", "wrong", "words"),
    [
        ("}", "", "not JSON"),
        (LINE, "[1]", "must be a JSON object"),
        (LINE, "[" * 100_000, "too deep"),
        ('"A": 3,', "", "'A' is missing"),
        ('"A": 3', '"A": "3"', "A must be a whole number"),
        ('"A": 3', '"A": 3.5', "A must be a whole number"),
        ('"A": 3', '"A": true', "A must be a whole number"),
        ('"A": 3', '"A": 141', "A=141 is illegal"),
        ('"dl"', '"up"', "unknown link"),
        ('"rnti": 5', '"rnti": 65536', "rnti must be 0 to 65535"),
        ('"rnti"', '"RNTI"', "has to be spelt 'rnti'"),
        ('"101"', '"1x1"', "only 0 and 1"),
        ("-2.5", "NaN", r"llr\[1\] must be a finite number"),
        ("-2.5", "1e999", r"llr\[1\] must be a finite number"),
        ("-2.5", "9" * 400, r"llr\[1\] must be a finite number"),
        ("-2.5", "null", r"llr\[1\] must be a finite number"),
        ('"x"', '"format": 2, "x"', "format 2 is unknown"),
    ],
    ids=lambda value: value[:24],
)
def test_a_broken_line_is_named(tmp_path, right, wrong, words):
    with pytest.raises(InputError, match=f"line 3: .*{words}"):
        read(tmp_path, f"{LINE}\r\n\r\n{LINE.replace(right, wrong)}".encode())


def test_a_whole_number_may_have_a_point(tmp_path):
    assert read(tmp_path, LINE.replace("36", "36.0").encode())[0][0] == "dl A=3 G=36"


def test_a_file_with_no_frames_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no frames"):
        read(tmp_path, b"\n\n")
