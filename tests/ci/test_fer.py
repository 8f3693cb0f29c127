import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from helpers import passing
from polar_model import error_rate
from polar_model.error_rate import Point


def test_the_rate_falls_with_snr_and_with_a_longer_list():
    def rates(size):
        code = "--link=ul", "--a=40", "--g=128", "--snr=0.5,1.5", "--errors=200"
        points = json.loads(passing("fer", "--top=srlist", f"--list={size}", *code, "--json"))
        assert [point["snr_db"] for point in points] == [0.5, 1.5]
        assert all(p["fer"] == p["frame_errors"] / p["frames"] for p in points)
        return [point["fer"] for point in points]

    short, long = rates(2), rates(8)
    assert 1 > short[0] > short[1] > long[1] > 0.01 and short[0] > long[0] > long[1]


@pytest.mark.parametrize("workers", [1, 3])
def test_the_counts_do_not_depend_on_the_workers(workers):
    with ThreadPoolExecutor(workers) as pool:
        *_, point = error_rate.measure(pool, lambda chunk: chunk, 0, errors=12, frames=1e9)
    assert (point.frames, point.frame_errors) == (6 * error_rate.CHUNK, 15)


def test_the_interval_is_wilsons():
    assert Point(0, 100, 10).interval == pytest.approx((0.0552, 0.1744), abs=1e-4)


def test_a_crossing_is_interpolated_and_never_extrapolated():
    points = [Point(1, 1000, 100), Point(2, 1000, 1)]
    assert error_rate.snr_at(points, 0.01) == pytest.approx(1.5)
    assert error_rate.snr_at(points, 1e-4) is None
