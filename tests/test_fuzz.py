"""Every reader on raw bytes, and on valid files with bytes or values changed.

A user's file is read or refused with a message. A stored result is read as it was saved, or counts
as missing.
"""

import gzip
import io
import json
from collections import Counter
from contextlib import redirect_stdout
from copy import deepcopy
from dataclasses import asdict, replace
from functools import cache
from unittest.mock import patch

import numpy as np
import pytest
import yaml
from hypothesis import example, given, settings
from hypothesis import strategies as st

from helpers import jsonl, records
from polar_flow.cli.encode import encode
from polar_flow.coverage import closure, code_coverage
from polar_flow.coverage.testplan import read_plan
from polar_flow.flows import decode
from polar_flow.flows.frame_source import FrameSource
from polar_flow.flows.sweep.store import Sweep
from polar_flow.run import result_cache
from polar_model.arithmetic import FLOATING
from polar_model.code import PolarCode
from polar_model.decoding import host
from polar_model.errors import InputError
from polar_model.formats import received
from polar_model.formats.frames import converted, read_frames
from polar_model.formats.frozen_set import read_frozen
from polar_model.nr import classes
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_tb.core.frame import Frame, frames_of_line
from polar_tb.core.outcome import CheckCounts, Failure, Outcome
from polar_tb.dut.configured import Dut
from polar_tb.dut.registry import load_spec, top_names
from polar_tb.harness.cpp.class_check import Chunk, ChunkResult

many = settings(max_examples=3 * settings().max_examples)  # For the readers that cost little.

DEEP = b"[" * 100_000
WORDS = st.sampled_from(
    [
        *b"""" ' [ ] { } , : - . # * & ? | \\ 0 9 e999 null true NaN \\ud800 \xff \0""".split(),
        *(b" ", b"\n", b"\r", b"\xff\xfe", b"\xef\xbb\xbf", b"9" * 5000, b"[" * 2000),
    ]
)
VALUES = st.recursive(
    st.sampled_from([None, True, False, 0, -1, 1 << 16, 1 << 64, 1e308, 5e-324, "", "*", "dl"])
    | st.integers(-200, 2000)
    | st.floats()
    | st.text("01af *\0\né\ud800", max_size=16),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text("aA", max_size=1), inner),
    max_leaves=4,
)


@st.composite
def spliced(draw, valid):
    """Flip bits, replace pieces or cut the end off."""
    data = bytearray(valid)
    for _ in range(draw(st.integers(1, 3))):
        at, how = draw(st.sampled_from(range(len(data) + 1))), draw(st.integers(0, 5))
        if how < 3 and at < len(data):
            data[at] ^= 1 << draw(st.integers(0, 7))
        elif how < 5:
            data[at : at + draw(st.integers(0, 8))] = draw(WORDS | st.binary(max_size=4))
        else:
            del data[at:]
    return bytes(data)


@st.composite
def edited(draw, valid):
    """Replace, drop, repeat or rename values at any depth."""
    data = deepcopy(valid)
    for _ in range(draw(st.integers(1, 2))):
        inner = data
        while inner and isinstance(inner, dict | list):
            outer = inner
            key = draw(st.sampled_from([*outer] if isinstance(outer, dict) else range(len(outer))))
            inner = outer[key] if draw(st.integers(0, 3)) else None
        if not data:
            break
        if (how := draw(st.integers(0, 4))) < 3:
            outer[key] = draw(VALUES)
        elif how == 3:
            del outer[key]
        elif isinstance(outer, list):
            outer.append(deepcopy(outer[key]))
        else:
            outer[key.swapcase()] = outer.pop(key)
    return data


def damaged(valid, dump=json.dumps):
    """Return files in place of the one that `dump` makes of `valid`."""
    values = edited(valid).map(lambda data: dump(data).encode())
    return values | spliced(dump(valid).encode()) | st.binary()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


def read_or_refused(path, data, read):
    """Return what `read` makes of a file, or None if it is refused by name."""
    path.write_bytes(data)
    try:
        return read(path)
    except InputError as error:
        assert str(path.parent) in str(error)
        return None


def printed(command, *arguments):
    with redirect_stdout(io.StringIO()) as out:
        command(*arguments)
    return records(out.getvalue())


FRAMES = [
    {"format": 1, "link": "dl", "A": 3, "G": 36, "rnti": 5, "payload": "101", "llr": [1, -2] * 18},
    {"link": "ul", "A": 12, "G": 21, "payload": "01" * 6, "llr": [0.5, -3, 0] * 7},
]


@many
@given(data=damaged(FRAMES, jsonl))
@example(data=jsonl(FRAMES).encode())
def test_encode_reads_or_refuses(folder, data):
    for frame in (
        read_or_refused(folder / "f.jsonl", data, lambda f: printed(encode.callback, str(f))) or ()
    ):
        assert (len(frame["payload"]), len(frame["coded"])) == (frame["A"], frame["G"])


@many
@given(
    data=damaged(FRAMES, jsonl),
    top=st.sampled_from(["srlist", "interleaved", "tascl", "fastssc", "nr_core"]),
    scale=st.sampled_from([None, 2.0]),
)
@example(data=jsonl(FRAMES).encode(), top="unrolled", scale=None)
def test_decode_reads_or_refuses(folder, data, top, scale):
    def read(path):
        return printed(decode.run, Dut(top), FrameSource(file=str(path), scale=scale), False)

    for frame in read_or_refused(folder / "f.jsonl", data, read) or ():
        assert len(frame["payload"]) == frame["A"] and frame["cycles"] > 0


def saved(write, *arguments):
    write(file := io.BytesIO(), *arguments)
    return file.getvalue()


LLRS = np.arange(-21, 21).reshape(2, 21) / 4
LLR_FILES = [
    saved(np.save, LLRS),
    saved(np.savetxt, LLRS.T),
    b"link;A;llr\r\nul;12;" + b";".join([b"-1,5"] * 21),
    b"link,A,G,llr\nul,12,21," + b",".join([b"-1.5"] * 21),
]


@many
@given(data=st.one_of(map(spliced, LLR_FILES)) | st.binary())
def test_llrs_from_elsewhere_are_read_or_refused(folder, data):
    def read(path):
        records = received.read_records(path, received.Given("ul", 12, 21))
        return converted(records, str(path), lambda frame: frame.quantised(FLOATING))

    for rows in read_or_refused(folder / "llr", data, read) or ():
        assert rows.shape == (1, 32) and np.isfinite(rows).all()


@cache
def model_of(name):
    top = load_spec(name)
    chosen = {"LINK": "ul", "A": "12", "G": "32"} if name == "unrolled" else {}
    return top.model(top.settings(chosen))


@cache
def saved_frames(name):
    """Return files of a 5G frame and a raw one. Some have bits of the raw packet flipped."""
    nr = NrConfig("ul", 12, 32)
    config = host.configuration(model_of(name), nr)
    sent = Frame(config, bytes(range(240, 256)) * 2, nr, 0, np.ones(12, np.uint8), 7)
    sent = replace(sent, whole=bool(host.recovering(model_of(name))))

    def flipped(bits):
        word = int.from_bytes(config, "little") ^ sum(1 << bit for bit in bits)
        return replace(sent, nr=None, config=word.to_bytes(len(config), "little")).line().encode()

    raw = st.sets(st.sampled_from(range(8 * len(config))), max_size=4).map(flipped)
    return raw | damaged([json.loads(sent.line()), json.loads(flipped(()))], jsonl)


@pytest.mark.parametrize("name", top_names())
@given(drawn=st.data())
def test_saved_frames_are_answered_or_refused(folder, name, drawn):
    model = model_of(name)

    def answered(frame):
        return [(one, model.predict(one.config, one.llrs)) for one in frames_of_line(frame, model)]

    data = drawn.draw(saved_frames(name))
    for line in read_or_refused(folder / "f.jsonl", data, lambda f: read_frames(f, answered)) or ():
        for transfer, prediction in line:
            header, _ = packets.unpack_result(prediction.result)
            assert header["frame"] == packets.frame_id(transfer.config)
            assert header["status"] in model.statuses


@many
@given(data=damaged([0, 1, 2.0, 4, 8, 31]) | spliced(b"# N=32\r\n0 1;2\n4,8 # last\n"))
def test_a_frozen_set_is_read_or_refused(folder, data):
    if frozen := read_or_refused(folder / "frozen.txt", data, lambda f: read_frozen(str(f), 32)):
        assert PolarCode.plain(32, frozen).k == 32 - len(frozen)


COVERAGE = (
    code_coverage.HEADER
    + "C '\1f\2m.sv\1l\0021\1n\0023\1t\2line\1page\2v_line/m\1o\2case\1S\0021\1h\2top.m' 0\n"
    + "C '\1f\2m.sv\1l\0022\1n\0023\1t\2user\1page\2v_user/m\1o\2full_c\1h\2top.m' 25\n"
).encode()
PLAN = {
    "testplan.yaml": {
        "format": 1,
        "entries": [{"id": "a", "requirement": "It works.", "tests": ["t"], "covers": ["f*_c"]}],
    },
    "waivers.yaml": {
        "format": 1,
        "include": ["shared.yaml"],
        "waivers": [{"kind": "line", "file": "m.sv", "source": "default", "reason": "Unused."}],
    },
    "shared.yaml": {
        "format": 1,
        "waivers": [{"kind": "functional", "point": "status: *", "reason": "Never."}],
    },
}


def points_of(data):
    counts = Counter()
    code_coverage.add(counts, data)
    return code_coverage.points(counts)


@many
@given(
    file=st.one_of(st.tuples(st.just(name), damaged(PLAN[name], yaml.safe_dump)) for name in PLAN)
)
@example(file=("waivers.yaml", b"format: !!bool 1"))
@example(file=("waivers.yaml", b"format: !!timestamp 1"))
@example(file=("waivers.yaml", b"format: !!int"))
@example(file=("waivers.yaml", b'format: "\\UFFFFFFFF"'))
def test_a_plan_and_its_waivers_are_judged_or_refused(folder, file):
    (folder / "m.sv").write_text("default: y = 0;\nfull_c: cover\n")
    for name, valid in PLAN.items():
        (folder / name).write_text(yaml.safe_dump(valid))
    name, data = file
    if plan := read_or_refused(
        folder / name, data, lambda _: read_plan(load_spec("srlist"), folder)
    ):
        found = closure.Closure(plan, folder, Counter(), points_of(COVERAGE))
        closure.judge(found, [])
        assert len(found.plan_problems) == len(plan.entries)  # No test has run.
        assert all(problem in str(found) for problem in found.waiver_problems)
        assert all(waiver.reason.strip() for waiver in plan.waivers)


def rewrite(path, damage):
    """`damage` is a function of the file's bytes, or hypothesis's `data` to draw some from."""
    valid = path.read_bytes()
    if callable(damage):
        path.write_bytes(damage(valid))
    elif path.suffix == ".json":
        path.write_bytes(damage.draw(damaged(json.loads(valid))))
    else:
        path.write_bytes(damage.draw(spliced(valid) | st.binary()))


def swap(right, wrong):
    return lambda valid: valid.replace(right, wrong)


FAILURE = Failure("parent", 7, 0, frame=5, kind="SPC", stimulus="{}")
OUTCOMES = [
    Outcome(True, CheckCounts(3, 40, min_cycles=9), [], {"status: OK": 3}, [9, None], "key"),
    Outcome(True, CheckCounts(3), [FAILURE]),
    Outcome(False, CheckCounts(3)),
    Outcome(True),
]


@many
@given(outcome=st.sampled_from(OUTCOMES), damage=st.data())
@example(outcome=OUTCOMES[0], damage=lambda valid: DEEP)
@example(outcome=OUTCOMES[0], damage=swap(b'"frames": 3', b'"frames": null'))
@example(outcome=OUTCOMES[0], damage=swap(b'OK": 3', b'OK": 7'))
@example(outcome=OUTCOMES[2], damage=swap(b"false", b'"false"'))
@example(outcome=OUTCOMES[3], damage=swap(b'"frames": 0', b'"frames": 1'))
def test_an_outcome_is_as_saved_or_unfinished(folder, outcome, damage):
    outcome.save(path := folder / "outcome.json")
    assert Outcome.load(path) == outcome
    rewrite(path, damage)
    assert Outcome.load(path) in (outcome, Outcome())


@given(damage=st.data())
@example(damage=lambda valid: DEEP)
def test_a_stored_result_is_as_saved_or_missing(folder, damage):
    result = {"cells": 120, "findings": ["unused"], "passed": False}
    result_cache.save(path := folder / "check.json", "key", result)
    assert result_cache.load(path, "key") == result
    rewrite(path, damage)
    assert result_cache.load(path, "key") in (result, None)


@given(damage=st.data())
@example(damage=lambda valid: DEEP)
def test_a_chunk_of_a_sweep_is_as_saved_or_missing(folder, damage):
    sweep, chunk = Sweep(Dut("srlist"), folder), Chunk("dl", (4, 5))
    result = ChunkResult([100, -1], CheckCounts(1), [FAILURE])
    with patch.object(Sweep, "key", "key"):  # The real one needs a simulator.
        sweep.save(chunk, result)
        assert sweep.load(chunk) == result
        rewrite(sweep.folder / f"{chunk.name}.json", damage)
        assert sweep.load(chunk) in (result, None)


@given(data=spliced(gzip.compress(COVERAGE, mtime=0)) | st.binary())
def test_stored_coverage_is_as_saved_or_missing(folder, data):
    (folder / "coverage.dat.gz").write_bytes(data)
    assert code_coverage.read(folder) in (COVERAGE, None)


@many
@given(data=spliced(COVERAGE) | st.binary())
@example(data=COVERAGE)
@example(data=COVERAGE[:-5])
@example(data=COVERAGE[:-2])
@example(data=COVERAGE.replace(b"\1page", b"\1pace"))
@example(data=COVERAGE.replace(b"\1h", b"\1l"))
@example(data=COVERAGE.replace(b"case", b"\xff"))
def test_coverage_that_the_simulator_left_damaged_is_merged_or_refused(folder, data):
    (folder / "coverage.dat").write_bytes(data)
    try:
        code_coverage.compact(folder)
    except InputError as error:
        assert data != COVERAGE and "is damaged" in str(error)
        return
    assert code_coverage.read(folder) == data and data.endswith(b"\n")
    assert all(point.hits >= 0 for point in points_of(data))


def in_directory(offset, value):
    """Set one byte of the first entry in a zip file's directory."""

    def change(valid):
        at = valid.index(b"PK\1\2") + offset
        return valid[:at] + bytes([value]) + valid[at + 1 :]

    return change


@many
@given(damage=st.data())
@example(damage=in_directory(8, 1))  # Encrypted.
@example(damage=in_directory(10, 99))  # An unknown compression.
@example(damage=lambda valid: valid[:59] + b"\xff" + valid[60:])  # No deflate stream.
def test_a_damaged_class_map_is_computed_again(folder, damage):
    small = classes.ClassMap(
        "bch", np.eye(4, dtype=np.int32), np.array([[32, 864, 512]]), np.ones(1)
    )
    with patch.multiple(
        classes,
        cache_dir=lambda: folder,
        writable_cache=folder.joinpath,
        _enumerate=lambda link: small,
    ):
        (folder / "classes").mkdir(exist_ok=True)
        classes.class_map.__wrapped__("bch")
        [path] = (folder / "classes").glob("*.npz")
        rewrite(path, damage)
        np.testing.assert_equal(asdict(classes.class_map.__wrapped__("bch")), asdict(small))
    path.unlink()
