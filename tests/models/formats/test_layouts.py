"""LLRs as MATLAB, C programs and FPGAs store them."""

import io
import struct
import tracemalloc

import h5py
import numpy as np
import pytest
from scipy.io import savemat

from polar_model.errors import InputError
from polar_model.formats.frames import converted
from polar_model.formats.received import Given, read_records

LLRS = np.random.default_rng(1).integers(-31, 32, (3, 22))
FLAT, BITS = LLRS.ravel().tolist(), LLRS < 0
SYMBOLS = LLRS[:, ::2] + 1j * LLRS[:, 1::2]
CODE = {"link": "ul", "a": 12, "g": 22}


def read(folder, data, **given):
    (path := folder / "llrs").write_bytes(data.encode() if isinstance(data, str) else data)
    records = read_records(path, Given(**given))
    return converted(records, "llrs", lambda f: (str(f.config), f.rnti, f.record["llr"]))


def lines(form, values=FLAT, between="\n"):
    return between.join(map(form.format, values)) + "\n"


def rows(form, matrix=LLRS, between=", "):
    return "".join(form.format(between.join(map(str, row))) for row in matrix.tolist())


def twos(width, values=FLAT):
    return [value % (1 << width) for value in values]


def packed(width, each, first, values=FLAT):
    groups = (twos(width, values[at : at + each]) for at in range(0, len(values), each))
    groups = ((group + [0] * each)[:each][:: 1 if first == "low" else -1] for group in groups)
    return [sum(value << width * n for n, value in enumerate(group)) for group in groups]


def symbols(form):
    return "".join(form.format(int(s.real), int(s.imag)) for s in SYMBOLS.ravel())


def npy(values):
    np.save(file := io.BytesIO(), values)
    return file.getvalue()


def mat(**variables):
    savemat(file := io.BytesIO(), variables)
    return file.getvalue()


def with_an_object(data, name=b"when", kind=b"datetime"):
    """Put in a variable of class 17, as MATLAB saves a string or a date, and its unnamed store."""

    def element(tag, body):
        return struct.pack("<II", tag, len(body)) + body + bytes(-len(body) % 8)

    def matrix(flags, *parts):
        return element(14, element(6, struct.pack("<II", flags, 0)) + b"".join(parts))

    def numbers(flags, tag, count, size):
        shape = element(5, struct.pack("<ii", count, 1))
        return matrix(flags, shape, element(1, b""), element(tag, bytes(count * size)))

    words = (element(1, word) for word in (name, b"MCOS", kind))
    return data[:128] + matrix(17, *words, numbers(13, 6, 6, 4)) + data[128:] + numbers(9, 2, 64, 1)


def mat73(**variables):
    with h5py.File(file := io.BytesIO(), "w", userblock_size=512) as root:
        root.create_group("#refs#")
        root["note"] = np.zeros((6, 1), np.uint32)
        root["note"].attrs["MATLAB_class"] = np.bytes_("string")
        for name, value in variables.items():
            if is_word := isinstance(value, str):
                value = np.array([*map(ord, value)], np.uint16)
            value = np.atleast_2d(value).T.copy()
            pairs = [("real", float), ("imag", float)]
            root[name] = value.view(pairs) if value.dtype == complex else value
            root[name].attrs["MATLAB_class"] = np.bytes_("char" if is_word else "double")
    return b"MATLAB 7.3 MAT-file".ljust(128) + file.getvalue()[128:]


HEX, BIN = {"stored": "hex", "width": 8}, {"stored": "bin", "width": 6}
QPSK = {"values": "qpsk"}
COE = "; LLRs\nMEMORY_INITIALIZATION_RADIX = {};\nmemory_initialization_vector=\n{}; the end\n"
FORMS = {
    "$readmemb": (lines("{:06b}", twos(6)), BIN),
    "$readmemh": ("// 1 2\n@10 /* 3\n 4 */\n" + lines("{:02X} // 5", twos(8)), HEX),
    "addresses": ("".join(f"@{n:x} {v:x}\r\n" for n, v in enumerate(twos(8))), HEX),
    "0x and commas": (lines("0x{:02x}", twos(8), ","), HEX),
    "semicolons": (lines("{:02x}", twos(8), ";"), HEX),
    "Verilog literals": (lines("6'b{:07_b}", twos(6), " "), BIN),
    "sign-extended": (lines("{:08x}", twos(32)), HEX),
    "narrower than its digits": (lines("{:02x}", twos(6)), HEX | {"width": 6}),
    ".coe": (COE.format(16, lines("{:02x}", twos(8), ",\n").strip()), HEX),
    "decimal .coe": (COE.format(10, lines("{}", FLAT, ",\n").strip()).replace("the end", ""), {}),
    "first high": (lines("{:066b}", packed(6, 11, "high")), BIN | {"first": "high"}),
    "first low": (lines("{:x}", packed(8, 4, "low")), HEX | {"first": "low"}),
    "a frame from a new word": (
        "".join(lines("{:08x}", packed(6, 5, "low", row)) for row in LLRS.tolist()),
        HEX | {"width": 6, "first": "low"},
    ),
    "unsigned": (rows("{}\n", LLRS.T % 256, ","), {"stored": "unsigned", "width": 8}),
    "unsigned words": (
        lines("{}", packed(8, 2, "high")),
        {"stored": "unsigned", "width": 8, "first": "high"},
    ),
    "uint8": (npy(LLRS.astype(np.uint8)), {"stored": "unsigned", "width": 8}),
    **{
        kind: (LLRS.astype(kind).tobytes(), {"stored": kind})
        for kind in ("int8", "int16", "float32", "float64")
    },
    "srsRAN": (rows("llr=[{}, ];\n"), {}),
    "OpenAirInterface": ("soft = [" + lines("{}") + "];", {}),
    "a script": ("% 2 runs\nclear all;\nsnr = 3;\nrx = [" + rows("{}; ...\n") + "];\nplot(rx)", {}),
    "transposed": (rows("x = [{}].';\n"), {}),
    "broken lines": (rows("x = [{}];\n").replace(", ", ", ...\n", 5), {}),
    "C": ("static const int8_t llr[3][22] = {\n" + rows("  {{{}}},\n") + "};", {}),
    "NumPy's repr": (repr(LLRS.astype(np.int8)), {}),
    "MATLAB's display": ("ans =\n\n" + rows("  {}\n", between="  "), {}),
    "one of several": (rows("tx = [{}];\n", BITS * 1) + rows("Rx = [{}];\n"), {"variable": "rx"}),
    "Octave's variables": ("# name: b\n" + rows("{}\n", BITS * 1) + rows("# name: llr\n{}\n"), {}),
    "a column": ("tx,rx\n" + lines("1,{}"), {"variable": "RX"}),
    "a title": ("LLR capture of cell 5\n\nExported 2024-01-05\nllr\n" + lines("{}"), {}),
    "a title with commas": ("Cell 5, run 2\n" + rows("{}\n"), {}),
    "re + j*(im)": ("eq = [" + symbols("{} + j*({})\n") + "];", QPSK),
    "with decimal commas": (symbols("{},0 + J*({},0)\n"), QPSK),
    "re+imi": (rows("{}\n", SYMBOLS).replace("j", "i").replace("(", "").replace(")", ""), QPSK),
    "spaced": (symbols("  {}.0000 + {}.0000i").replace("+ -", "- "), QPSK),
    "savetxt": (symbols(" ({:.3e}{:+.3e}j)\n"), QPSK),
    "C++": (symbols("({},{})\n"), QPSK),
    "I and Q": ("I;Q\n" + symbols("{};{}\n"), QPSK),
    "Q before I": ("Cell five,\nQ,I,note\n" + symbols("{1},{0},good\n"), QPSK),
    "a title as wide as the header": ("Cell five\ntx,llr\n" + lines("1,{}"), {}),
    "I over Q": (npy(LLRS.reshape(-1, 2).T), QPSK),
    "complex .npy": (npy(SYMBOLS.T.astype(np.complex64)), QPSK),
    "complex .mat": (mat(eq=SYMBOLS), QPSK),
    "complex -v7.3": (mat73(eq=SYMBOLS), QPSK),
    "-v7.3": (mat73(rx=LLRS.T, snr=2.0, title="a run"), {}),
    "a date beside": (with_an_object(mat(rx=LLRS, cfg={"a": 1}, names=["ab", "cd"])), {}),
    "a workspace": (mat(rxLLR=LLRS, llr=BITS), {"variable": "rxLLR"}),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_frames(tmp_path, form):
    data, given = FORMS[form]
    assert read(tmp_path, data, **CODE, **given) == [("ul A=12 G=22", 0, r) for r in LLRS.tolist()]


@pytest.mark.parametrize(
    "data",
    [
        *(rows("{}\n", BITS * 1, ","), rows("{}\n", BITS * 1, ""), npy(BITS), mat(cw=BITS.T)),
        "coded\n" + rows("{}\n", BITS * 1, ""),
        "frame,payload,coded\n" + rows("7,0110,{}\n", BITS * 1, ""),
    ],
    ids=["csv", "strings", "npy", "mat", "a header", "a column of strings"],
)
def test_coded_bits_become_llrs(tmp_path, data):
    assert [llr for *_, llr in read(tmp_path, data, **CODE, values="bits")] == (
        1 - 2 * BITS
    ).tolist()


@pytest.mark.parametrize(
    "data",
    [
        mat(LLR=LLRS, Link="UL", a=12.0, E=22.0, RNTI=np.uint16(82)),
        mat(llr=LLRS, link="ul", A=12, G=22, E=11, rnti=82),
        mat73(llr=LLRS, LINK="ul", A=12.0, e=22.0, Rnti=82.0),
        "link = 'ul'; A = 12; E = 22;\nRNTI = 0x52;\n" + rows("llr = [{}];\n"),
        "Link,A,E,RNTI,llr\n" + rows("ul,12,22,0x52,{}\n"),
        "Link,A,E,RNTI,llr\n" + lines("ul,12,22,82,{}"),
    ],
    ids=["E", "G before E", "-v7.3", "script", "columns", "a value a row"],
)
def test_scalars_in_any_letter_case_give_the_code(tmp_path, data):
    assert read(tmp_path, data) == [("ul A=12 G=22", 82, row) for row in LLRS.tolist()]


@pytest.mark.parametrize(
    ("form", "words"),
    [
        ("$readmemb", "--stored bin"),
        ("$readmemh", "--stored hex"),
        (".coe", "--stored hex"),
        ("first high", "--stored bin .*--first"),
        ("uint8", "--stored unsigned --width 8"),
        ("int16", "--stored int8, int16"),
        ("one of several", "tx, Rx. Choose with --variable"),
        ("re + j*(im)", "--values qpsk"),
        ("savetxt", "--values qpsk"),
        ("I and Q", "--values qpsk"),
        ("complex -v7.3", "--values qpsk"),
    ],
)
def test_without_its_flag_a_file_is_refused_and_the_flag_named(tmp_path, form, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, FORMS[form][0], **CODE | {"g": 23 if form == "$readmemb" else 22})


@pytest.mark.parametrize(
    ("data", "given", "words"),
    [
        ("f2\nxx\n", HEX, "line 2: 'xx' is not a valid hexadecimal word"),
        ("f2\n@5 f2\n", HEX, "line 2: @5 is not the next address, @1"),
        ("f2e1\n", HEX, "more than 8 bits.*--first"),
        ("f2e1\n", HEX | {"width": 6, "first": "low"}, "more than 12 bits"),
        ("10101\n", BIN, "words of 5 bits, but --width is 6"),
        (COE.format(2, "1"), HEX, "radix is 2"),
        (lines("{}"), {"stored": "unsigned", "width": 8}, "is not an unsigned number of 8 bits"),
        (bytes(45), {"stored": "int16"}, "ends inside a value"),
        (LLRS.astype(np.int16).tobytes(), {"stored": "float32"}, "NaN.*check --stored"),
        (npy(LLRS), {"stored": "unsigned", "width": 4, "first": "low"}, "only words in text"),
        (lines("{}", [*FLAT[:31], "Inf"]), {}, "'Inf' .* give --values recovered"),
        (npy(LLRS), {"stored": "int8"}, "is a .npy or .mat file"),
        (lines("{}"), {"values": "bits"}, "takes only 0 and 1"),
        ("id,coded\n" + "7,1\n" * 21 + "7,10\n", {"values": "bits"}, "but it has 10"),
        (lines("7.5,{}"), {}, "only one column holds LLRs"),
        (lines("{}", FLAT[:32]), {}, "give --values recovered"),
        (lines("{}"), {"variable": "rx"}, "no variable or column named rx"),
        (mat(x=LLRS), {"variable": "rx"}, "no array of numbers named rx; it has x"),
        (mat(x=LLRS, rnti=1, RNTI=2), {}, "gives RNTI twice"),
        (mat73(x=LLRS)[:-900], {}, "damaged or cut short"),
        (lines("{},5", FLAT * 400) + "1.5\n", {}, "line 26401: the rows before it have decimal"),
    ],
    ids=lambda value: ascii(value)[:16],
)
def test_a_bad_file_is_refused(tmp_path, data, given, words):
    with pytest.raises(InputError, match=words):
        read(tmp_path, data, **CODE, **given)


def test_columns_give_the_identities_of_each_frame(tmp_path):
    (path := tmp_path / "llr.csv").write_text("N ID,n_rnti,llr\n" + rows("7,9,{}\n"))
    found = [record for _, record in read_records(path, Given(**CODE))]
    assert [(one["n_id"], one["n_rnti"]) for one in found] == [(7, 9)] * 3


@pytest.mark.parametrize("write", [npy, lambda pairs: "I,Q\n" + rows("{}\n", pairs)])
def test_the_i_and_q_of_two_frames_are_not_a_frame_each(tmp_path, write):
    found = read(tmp_path, write(LLRS[:2].reshape(-1, 2)), **CODE, **QPSK)
    assert [llr for *_, llr in found] == LLRS[:2].tolist()


def test_a_first_value_of_1_is_no_index(tmp_path):
    row = [1, *FLAT[1:]]
    assert [v for *_, llr in read(tmp_path, lines("{}", row, ","), **CODE) for v in llr] == row
    assert read(tmp_path, lines("{}", row, ","), link="ul", a=12) == [("ul A=12 G=66", 0, row)]


def test_a_long_table_is_streamed(tmp_path):
    """It spans many blocks, and only its values are kept."""
    values = np.random.default_rng(1).normal(size=(2000, 200))
    np.savetxt(path := tmp_path / "llr.csv", values, delimiter=",")
    tracemalloc.start()
    pairs = zip(read_records(path, Given(g=200)), values, strict=True)
    equal = all(record["llr"] == row.tolist() for (_, record), row in pairs)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert equal and peak < 16 * values.size
