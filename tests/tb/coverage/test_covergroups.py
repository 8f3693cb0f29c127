from collections import Counter

import pytest

from polar_model.errors import InputError
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS
from polar_model.srlist.model import SrList
from polar_tb.core.outcome import Mismatch
from polar_tb.coverage.common import COMMON
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint, Cross


@pytest.mark.parametrize("n_max", [512, 1024])
def test_the_code_bins_are_those_of_the_class_map(n_max):
    [group] = [group for group in COMMON if group.name == "code"]
    codes = (m.example(i) for m in map(class_map, LINKS) for i in m.fitting(n_max).tolist())
    assert {f"{nr.link} N={nr.n} {nr.mode}" for nr in codes} == {*group.legal(SrList(n_max=n_max))}


def hits(*items, frame):
    return Counter(CoverGroup("g", *items).sampler(None)(frame))


def test_a_coverpoint_counts_each_value_in_its_bin_or_range():
    point = CoverPoint(lambda _, frame: frame, [1, 2, range(3, 6), 9], ignore_bins=[9])
    assert CoverGroup("g", point).legal(None) == ["1", "2", "3 to 5"]
    assert hits(point, frame=[1, 1, 3, 5, 9, 7]) == {"1": 2, "3 to 5": 2, "7": 1}


def test_a_cross_has_each_combination_that_is_not_left_out():
    first, second = (CoverPoint(lambda _, frame, n=n: [frame[n]], "ab") for n in (0, 1))
    cross = Cross(first, second, ignore_bins=[("a", "a")], illegal_bins=[("b", "b")])
    assert CoverGroup("g", cross).legal(None) == ["a, b", "b, a"]
    assert (hits(cross, frame="ab"), hits(cross, frame="aa")) == ({"a, b": 1}, {})
    with pytest.raises(Mismatch, match=r"illegal bin: .* got b, b"):
        hits(cross, frame="bb")


def test_an_illegal_bin_of_a_crossed_point_fails_too():
    point = CoverPoint(lambda _, frame: [frame], [1], illegal_bins=[range(5, 9)])
    with pytest.raises(Mismatch, match="5 to 8"):
        hits(Cross(point, point), frame=6)


def counted(*items, values):
    group = CoverGroup("mine", *items)
    return group.legal(None), [*group.sampler(None)(values)]


def point(*bins, **more):
    return CoverPoint(lambda _, values: values, bins, **more)


def test_ignored_and_illegal_values_are_taken_out_of_every_bin():
    assert counted(point(range(12, 21), ignore_bins=[20]), values=[20]) == (["12 to 20"], [])
    assert counted(point(1, 2, 3, ignore_bins=[range(2, 4)]), values=[1, 2]) == (["1"], ["1"])
    strict = point(1, 2, 3, illegal_bins=[range(2, 4)])
    assert counted(strict, values=[]) == (["1"], [])
    with pytest.raises(Mismatch, match="2 to 3"):
        counted(strict, values=[1, 3])


def test_a_cross_counts_no_combination_that_may_not_have_happened():
    with pytest.raises(InputError, match="which go together"):
        counted(Cross(point(1, 2), point(1, 2)), values=[1, 2])
