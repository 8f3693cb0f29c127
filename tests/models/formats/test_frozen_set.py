"""A frozen set in each of its forms."""

import io

import numpy as np
import pytest
from scipy.io import savemat

from polar_model.errors import InputError
from polar_model.formats.frozen_set import read_frozen
from polar_model.tables import RELIABILITY
from polar_tb.dut import Dut

FROZEN, ORDER = [0, 1, 2, 4], "7 6 5 3 4 2 1 0"


def read(folder, data, *more):
    (path := folder / "frozen").write_bytes(data.encode() if isinstance(data, str) else data)
    return read_frozen(str(path), 8, *more)


def mat(**variables):
    savemat(file := io.BytesIO(), variables)
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "form"),
    [
        ('"0","1"\r\n"2";"4" #LAST', ["list"]),
        ("0.0e+00 1.000E0 2 .4e1", ["list"]),
        ("Frozen leaves of N 8\nleaf\n0\n\n1\n2\n4 % 5", ["list"]),
        ("N = 8;\nfrozen = [0 1 ...\n 2 4];", ["list"]),
        (",0,1,\n,,,\n,2,4,\n", ["list"]),
        ("0,1,2\n4,,\n,,\n", ["list"]),
        ("[0,\n 1, 2,\n 4,\n];", ["list"]),
        ("0,1,\n2,4", ["list"]),
        ("[\n\t0 1 2 4\t# all\n]", ["list"]),
        ('Cell five\n""\nleaf\n0\n1\n2\n4\n""\n', ["list"]),
        ("1,1,1,0,,1,0,0,0", ["mask"]),
        ("7;6;5;3;;4;2;1;0", ["order", 4]),
        (mat(N=8, F=np.array(FROZEN, float)), ["list"]),
        ("1 1 1 0 1 0 0 0", ["mask"]),
        ("1110\n1000", ["mask"]),
        ("FALSE,false,False,TRUE,0,1.0,1e0,1", ["info-mask"]),
        (mat(u=np.ones(8), frozenBits=np.isin(range(8), FROZEN)), ["mask"]),
        (ORDER, ["order", 4]),
        (f"8\nAWGN\n0.7\n{ORDER}", ["order", 4]),
        (" ".join(map(str, RELIABILITY)), ["order", 4]),
    ],
    ids=lambda value: ascii(value)[:16],
)
def test_every_form_gives_the_same_set(tmp_path, data, form):
    assert read(tmp_path, data, *form) == FROZEN


@pytest.mark.parametrize(
    ("data", "form", "words"),
    [
        *(
            (f"0,1,{cell},4", [], "is not a leaf")
            for cell in ("#DIV/0!", "#n/a", "#WERT!", "#NAME?")
        ),
        ("0\n#REF!\n2", [], "line 2: '#REF!' is not a leaf"),
        *(
            (f"leaf\n{cell}\n1\n2", [], "line 2: .* not a leaf")
            for cell in ("NaN", "n/a", "about 0")
        ),
        *((f"0{gap}2", [], "line 1: a cell is empty") for gap in (",,", "; ;", "\t\t", ',"",')),
        (",1,2,4", [], "line 1: a cell is empty"),
        ("0,1\n,4", [], "line 2: a cell is empty"),
        ("0,1\n2,\n4,5", [], "line 2: a cell is empty"),
        ("0\t1\n2\t\n4\t5", [], "line 2: a cell is empty"),
        ("0,,\n3,4,5", [], "line 1: a cell is empty"),
        ('leaf\n0\n""\n2', [], "line 3: a cell is empty"),
        ('leaf\n""\n1\n2', [], "line 2: a cell is empty"),
        ("1,1,,0,1,0,0,0", ["mask"], "line 1: a cell is empty"),
        ("7,6,5,,4,2,1,0", ["order", 4], "line 1: a cell is empty"),
        ("snr = 3\n0 1 2 4", [], "line 2: a second variable"),
        ("x0 1 2 4", [], "'x0' is not a leaf"),
        ("0 1 2.5", [], "'2.5' is not a leaf"),
        ("1 2 8", [], "count from 0"),
        ("1 1 1 0 1 0 0 0", [], "--frozen-as mask"),
        (ORDER, [], "--frozen-as order"),
        ("a = [0 1]\nb = [2 4]", [], "line 2: a second variable"),
        (mat(a=FROZEN, b=FROZEN), [], "one named frozen; it has a, b"),
        ("1 1 1 0", ["mask"], "4 flags, but a mask has N=8"),
        ("0 1 2 4", ["mask"], "only 0 and 1, not '2'"),
        (ORDER, ["order"], "needs K"),
        (ORDER, ["order", 9], "K <= N"),
        ("0 1 2 4", ["list", 4], "takes the place of K"),
        (ORDER[2:], ["order", 4], "7 leaves, but an order has all N=8"),
        (ORDER.replace("0", "8"), ["order", 4], "count from 0"),
    ],
    ids=lambda value: ascii(value)[:16],
)
def test_a_bad_set_is_refused(tmp_path, data, form, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, data, *form)


def test_a_decoder_of_one_code_is_built_from_an_order(tmp_path):
    np.savetxt(path := tmp_path / "order.txt", np.arange(32)[::-1])
    dut = Dut("unrolled").changed(N=32, K=5, FROZEN=path, FROZEN_AS="order")
    assert np.flatnonzero(dut.model.config.code.roles).tolist() == [27, 28, 29, 30, 31]
