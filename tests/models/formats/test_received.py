"""LLRs in the files of other tools."""

import io

import numpy as np
import pytest
from scipy.io import savemat

from polar_model.errors import InputError
from polar_model.formats import received
from polar_model.formats.frames import converted
from polar_model.formats.received import arrays
from polar_model.formats.text import MAX_LINE

LLRS = np.round(np.random.default_rng(1).normal(0, 4, (3, 21)), 2)
GIVEN = received.Given("ul", 12, 21)


def read(folder, data, given=GIVEN):
    (path := folder / "llrs").write_bytes(data.encode() if isinstance(data, str) else data)
    records = received.read_records(path, given)
    return converted(records, path.name, lambda f: (str(f.config), f.rnti, [*f.numbers("llr")]))


def text(rows, between=",", before="", form="{}"):
    return before + "".join(between.join(map(form.format, row)) + "\r\n" for row in rows)


def npy(values):
    np.save(file := io.BytesIO(), values)
    return file.getvalue()


def mat(compressed=True, **variables):
    savemat(file := io.BytesIO(), variables, do_compression=compressed)
    return file.getvalue()


COLUMN = LLRS.reshape(-1, 1)
FORMS = {
    "writematrix": text(LLRS),
    "columns": text(LLRS.T),
    "one row": text(COLUMN.T),
    "one column": text(COLUMN, before="llr\n"),
    "save -ascii": text(LLRS, "", form="  {: .7e}"),
    "save -ascii -tabs": text(LLRS, "", form="{: .7e}\t"),
    "Octave": text(LLRS, " ", "# name: llr\n# type: matrix\n# rows: 3\n"),
    "mat2str": "[" + text(LLRS, " ").strip().replace("\r\n", ";") + "]",
    "mat2str of columns": "[" + text(LLRS.T, " ").strip().replace("\r\n", ";") + "]",
    "nested lists": str(LLRS.T.tolist()),
    "pandas, no header": text([[n, *row] for n, row in enumerate(LLRS.T)]),
    "pandas, few columns": text(LLRS.T, before="0,1,2\n"),
    "a Series": text(enumerate(LLRS.ravel()), before=",0\n"),
    "beside the bits": text([[int(x < 0), x] for x in LLRS.ravel()], before="bit,llr\n"),
    "a workspace": mat(llr=LLRS, a=LLRS > 0, G=np.eye(4), link="UL"),
    "lists": text([[row] for row in LLRS.tolist()]),
    "writetable": text(LLRS, before=",".join(f"llr_{n}" for n in range(21)) + "\n"),
    "pandas": text([[n, *row] for n, row in enumerate(LLRS)], before=text([["", *range(21)]])),
    "pandas, no index": text(LLRS, before=text([range(21)])),
    "columns out of order": text(
        [["ok", *row[::-1]] for row in LLRS],
        before=text([["note", *(f"LLR {21 - n}" for n in range(21))]]),
    ),
    "an index column": text(enumerate(LLRS.ravel()), before="index,llr\n"),
    "decimal commas": text(LLRS, ";", "sep=;\n").replace(".", ","),
    "a column of them": text(COLUMN).replace(".", ","),
    "them in quotes": text(LLRS, ";", form='"{}"').replace(".", ",").replace(";", ","),
    "Unicode text": text(LLRS, "\t").replace(".", ",").encode("utf-16"),
    "empty rows and cells": "\ufeff" + text(LLRS).replace("\r\n", ",,\r\n,,,\r\n"),
    "JSON Lines": text([[row] for row in LLRS.tolist()], form='{{"llr": {}}}'),
    "npy": npy(LLRS),
    "npy by column": npy(np.asfortranarray(LLRS.T.astype(">f8"))),
    "npy vector": npy(LLRS.ravel()),
    "mat": mat(rx=LLRS.T, snr=2.0),
    "mat -v6": mat(False, bits=LLRS > 0, llr=LLRS),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_frames(tmp_path, form):
    assert read(tmp_path, FORMS[form]) == [("ul A=12 G=21", 0, [*row]) for row in LLRS]


def test_whole_numbers_with_commas_between_them_are_no_decimals(tmp_path):
    whole = LLRS[:2].astype(int)
    assert [llr for *_, llr in read(tmp_path, text(whole.T))] == whole.tolist()
    assert [llr for *_, llr in read(tmp_path, npy(whole.astype(np.int8)))] == whole.tolist()


def test_a_file_may_give_the_code_itself(tmp_path):
    rows = [["UL", 12, 0, *LLRS[0]], ["dl", 1, 7, *LLRS.ravel()[:36]]]
    got = read(tmp_path, text(rows, before="Link,A,RNTI,llr\n"), received.Given())
    assert [(code, rnti) for code, rnti, _ in got] == [("ul A=12 G=21", 0), ("dl A=1 G=36", 7)]
    data = mat(llr=LLRS.T, link="ul", A=12.0, G=21.0)
    assert read(tmp_path, data, received.Given()) == read(tmp_path, data)


def test_the_other_sign(tmp_path):
    other = received.Given("ul", 12, 21, positive=1)
    assert read(tmp_path, text(-LLRS), other) == read(tmp_path, text(LLRS))


@pytest.mark.parametrize(
    ("data", "words"),
    [
        ("", "holds no frames"),
        ("llr\n", "holds no frames"),
        (text(LLRS[:, 1:]), "3 by 20 values, but a frame is a row or column of G=21"),
        (text([LLRS[0], LLRS[1, 1:]]), "line 2: 20 values, but the first row has 21"),
        ("x" + text(LLRS), "line 1: 'x.*' is not a finite number"),
        (text(LLRS).replace(",", ",,", 1), "line 1: a cell is empty"),
        (text([LLRS[0], ["#N/A"] * 21]), "'#N/A' is not a finite"),
        (text([[np.inf] * 21]), "line 1: 'inf' is not a finite"),
        ("1 " * (MAX_LINE // 2 + 1), "line 1: longer than"),
        ('{"A": 13, "llr": []}', "line 1: the file has A=13, but the options say 12"),
        (npy(LLRS * np.nan), r"frame 0: llr\[0\] must be a finite number"),
        (text([["1,500", *[-500] * 20]], "\t"), "1,500 may have a thousands separator"),
        (text(LLRS, " ", "# name: x\n") + text(LLRS, " ", "# name: y\n"), "has x, y.*--variable"),
        ("1" * 100_000 + "x", "not a finite number"),
        (npy(LLRS) * 2, "more than one array"),
        (npy(np.ones(21, np.uint8)), "with a sign"),
        (npy(LLRS * 1j), "complex128"),
        (npy(np.array([{}])), "object"),
        (npy(LLRS)[:-9], "damaged or cut short"),
        (npy(LLRS).replace(b"(3, 21), }" + b" " * 9, b"(3000000000, 21), }"), "more than 67,108"),
        (mat(x=LLRS, y=LLRS), "one named llr; it has x, y"),
        (mat(llr=LLRS)[:-9], "damaged or cut short"),
        (b"MATLAB 7.3 MAT-file", "damaged or cut short"),
        (b"PK\3\4", "not a JSON Lines"),
    ],
    ids=lambda value: ascii(value[:16]),
)
def test_a_bad_file_is_refused(tmp_path, data, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, data)


def test_what_is_unsaid_or_too_much_is_named(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="give G"):
        read(tmp_path, text(LLRS), received.Given("ul", 12))
    with pytest.raises(InputError, match="give it as --link"):
        read(tmp_path, text(LLRS[:1]), received.Given())
    monkeypatch.setattr(arrays, "MAX_VALUES", 50)
    for data in text(LLRS), mat(llr=LLRS):
        with pytest.raises(InputError, match="more than 50 values"):
            read(tmp_path, data)
