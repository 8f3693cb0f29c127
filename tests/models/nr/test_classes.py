import numpy as np
import pytest

from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, PAYLOAD_RANGE, NrConfig, coded_range
from polar_model.nr.draw import random_config


@pytest.mark.parametrize("link", LINKS)
def test_every_legal_pair_is_counted_once(link):
    found = class_map(link)
    rows = [found.row(a) for a in PAYLOAD_RANGE[link]]
    assert [len(row) for row in rows] == [len(coded_range(link, a)) for a in PAYLOAD_RANGE[link]]
    assert np.array_equal(np.bincount(np.concatenate(rows)), found.pairs)
    assert found.pairs.all()


def test_a_pair_has_the_code_of_its_class():
    rng = np.random.default_rng(1)
    for _ in range(5000):
        pair = random_config(rng)
        found = class_map(pair.link)
        index = found.row(pair.a)[pair.g - coded_range(pair.link, pair.a)[0]]
        assert index == found.index(pair)
        assert found.example(index).code == pair.code, pair


def test_no_two_downlink_classes_have_the_same_code():
    found = class_map("dl")
    assert len({found.example(index).code for index in range(len(found))}) == len(found)


def test_sci2_has_the_codes_of_the_downlink():
    dl, sci2 = class_map("dl"), class_map("sci2")
    codes = [{found.example(index).code for index in range(len(found))} for found in (dl, sci2)]
    assert len(sci2) == len(dl) and codes[0] == codes[1]


def test_the_parity_check_by_weight_starts_a_new_class():
    classes = class_map("ul")
    below, above = (classes.index(NrConfig("ul", 19, g)) for g in (214, 215))
    assert below != above


@pytest.mark.parametrize(("pair", "kinds"), [(("ul", 512, 1024), 5), (("dl", 12, 8192), 12)])
def test_a_drawn_member_is_any_pair_of_its_class(pair, kinds):
    classes, rng = class_map(pair[0]), np.random.default_rng(1)
    index = classes.index(NrConfig(*pair))
    drawn = [classes.member(index, rng) for _ in range(3000)]
    assert all(classes.index(one) == index for one in drawn)
    assert max(one.e for one in drawn) > 8000
    assert len({(one.a, one.g - one.segments * one.e) for one in drawn}) == kinds
