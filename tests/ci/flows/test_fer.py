import csv
import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from math import inf, log

import pytest
from PIL import Image

from helpers import assert_refused, passing, polardv, reference
from polar_flow.flows.fer import levels
from polar_flow.flows.fer.trial import ErrorCounter, Missing, Trial
from polar_flow.signoff import rates
from polar_model.decoding import error_rate
from polar_model.decoding.error_rate import CHUNK, Point, Signal
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_tb.dut.configured import Dut

SHORT = Trial(Dut("srlist"), NrConfig("ul", 40, 128))
FER = "fer", "--top=srlist", "--link=ul", "--a=40", "--g=128"
CURVE = "link,A,G,snr_db,frames,frame_errors\nUL,12,32,{},2000,200\nUL,12,32,{},20000,200\n"
CURVE += "UL,12,32,{},200000,200\n"


@pytest.fixture
def counter(tmp_path):
    with ThreadPoolExecutor(1) as pool:
        yield ErrorCounter(pool, tmp_path)


def test_a_curve_is_printed_and_written_as_csv_json_and_a_plot(tmp_path):
    options = "--snr=0.5,1.5", "--errors=200", "--json", f"--out={tmp_path}"
    low, high = points = json.loads(passing(*FER, *options))
    assert (low["snr_db"], high["snr_db"]) == (0.5, 1.5) and 1 > low["fer"] > high["fer"] > 0.01
    assert all(p["fer"] == p["frame_errors"] / p["frames"] for p in points)
    assert all(p["interval"][0] < p["fer"] < p["interval"][1] for p in points)
    rows = list(csv.DictReader((tmp_path / "fer.csv").read_text().splitlines()))
    assert [int(row["frame_errors"]) for row in rows] == [p["frame_errors"] for p in points]
    assert json.loads((tmp_path / "fer.json").read_text())["points"][1].items() > high.items()
    assert Image.open(tmp_path / "fer.png").width > 300


@pytest.mark.long
def test_fading_and_a_denser_modulation_lose_more_frames(tmp_path):
    """The runs share their folder, so a count that was stored for another channel would show."""
    point = "--snr=3", "--frames=500", "--json", f"--out={tmp_path}"
    overs = [], ["--channel=rayleigh"], ["--channel=rayleigh", "--modulation=16qam"]
    plain, faded, dense = (json.loads(passing(*FER, *point, *over))[0]["fer"] for over in overs)
    assert 3 * plain < faded < dense / 2


def test_a_longer_list_loses_fewer_frames():
    assert (
        replace(SHORT, dut=Dut("srlist", {"L": "2"})).errors(1.5, 0)
        > 1.3 * SHORT.errors(1.5, 0)
        > 0
    )


def test_a_point_resumes_from_its_stored_counts(counter, tmp_path):
    few = counter.point(SHORT, 1.5, inf, CHUNK)
    assert ErrorCounter(None, tmp_path).point(SHORT, 1.5, inf, CHUNK) == few
    for other, frames in (SHORT, 2 * CHUNK), (replace(SHORT, seed=2), CHUNK):
        with pytest.raises(Missing):
            ErrorCounter(None, tmp_path).point(other, 1.5, inf, frames)
    more = counter.point(SHORT, 1.5, inf, 2 * CHUNK)
    assert more.frame_errors == few.frame_errors + SHORT.errors(1.5, 1)


def test_the_rtl_gives_the_models_counts():
    small = Trial(Dut("unrolled", {"N": "32", "L": "1"}), None)
    small = replace(small, config=small.model.config)
    assert replace(small, engine="rtl").errors(2, 0) == small.errors(2, 0) > 0


def test_noise_passes_a_crc_as_often_as_the_list_size_says(counter):
    noise = Trial(Dut("srlist"), NrConfig("ul", 16, 64), signal=Signal.NOISE)
    point = counter.point(noise, 0, 300)
    for size in 8, 4:
        expected = error_rate.alarm_range(replace(noise.model, list_size=size), noise.config)
        assert rates.Alarms(noise.config, point, expected).agrees == (size == 8)


def test_a_frame_for_another_rnti_is_no_false_alarm():
    trial = Trial(Dut("srlist"), NrConfig("dl", 40, 108))
    assert trial.errors(8, 0) == replace(trial, signal=Signal.OTHER_RNTI).errors(8, 0) == 0


def test_a_low_rate_code_needs_its_finer_steps(counter):
    trial = Trial(Dut("srlist"), NrConfig("ul", 20, 400))
    own, starved = (counter.point(replace(trial, scale=s), 2, inf, 1000) for s in (None, 1))
    assert own == counter.point(replace(trial, scale=3), 2, inf, 1000)
    assert starved.fer > 1.5 * own.fer


class Waterfall:
    """A curve that falls by a decade a dB."""

    def point(self, trial, snr_db, errors):
        return Point(snr_db, round(errors * 10 ** (snr_db - 1)), errors)


def test_the_levels_of_a_known_curve_are_found():
    crossings = levels.descend(Waterfall(), SHORT, 1000)[1]
    assert [one.snr_db for one in crossings] == pytest.approx([3, 4], abs=0.01)
    worse = replace(crossings[0].point, frame_errors=2000)
    assert crossings[0].loss(worse) == pytest.approx(log(2, 10), abs=0.01)


def test_a_reference_that_is_better_fails_the_comparison(tmp_path):
    (tmp_path / "curve.csv").write_text(CURVE.format(0, 1, 2))
    done = polardv("fer", "--top=srlist", "--reference=curve.csv", cwd=tmp_path)
    assert done.returncode == 1 and done.stdout.count("FAIL") == 3


def test_the_model_is_near_another_implementation(counter):
    curves = levels.read_curves(reference("fer_reference.csv"))
    config = NrConfig("dl", 140, 216)
    theirs = levels.crossing(curves[config], 1e-2)
    ours = counter.point(Trial(Dut("srlist"), config, engine="floating"), theirs.point.snr_db, 100)
    assert len(curves) == 6 and abs(theirs.loss(ours)) < 0.05


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "no column link"),
        (CURVE.format(0, 1, "x"), "line 4"),
        (CURVE.format(0, 1, 2).replace("200000", "200.000"), "no separator"),
        (CURVE.format(0, 1, 2).replace("2000,200\n", "20,200\n"), "no more errors than frames"),
        (CURVE.format(0, 1, 2).replace(",32,", ",3,"), "G=3 is illegal"),
    ],
)
def test_a_bad_reference_is_refused(text, words, tmp_path):
    (tmp_path / "curve.csv").write_text(text)
    with pytest.raises(InputError, match=words):
        levels.read_curves(tmp_path / "curve.csv")


def test_a_signal_that_the_code_cannot_have_is_refused(tmp_path):
    assert_refused(polardv(*FER, "--signal=other-rnti", cwd=tmp_path), "needs a downlink code")
    sci2 = "fer", "--top=srlist", "--link=sci2", "--a=35", "--g=120"
    assert_refused(polardv(*sci2, "--signal=other-rnti", cwd=tmp_path), "has no RNTI")


@pytest.mark.parametrize("workers", [1, 3])
def test_the_counts_do_not_depend_on_the_workers(workers):
    with ThreadPoolExecutor(workers) as pool:
        counts = error_rate.in_turn(pool, lambda chunk: chunk)
        *_, point = error_rate.measure(counts, 0, errors=12, frames=1e9)
    assert (point.frames, point.frame_errors) == (6 * error_rate.CHUNK, 15)


def test_the_interval_is_wilsons():
    assert Point(0, 100, 10).interval == pytest.approx((0.0552, 0.1744), abs=1e-4)


def test_a_crossing_is_interpolated_and_never_extrapolated():
    points = [Point(1, 1000, 100), Point(2, 1000, 1)]
    assert error_rate.snr_at(points, 0.01) == pytest.approx(1.5)
    assert error_rate.snr_at(points, 1e-4) is None
