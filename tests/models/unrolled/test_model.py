from itertools import product
from math import erfc, sqrt

import numpy as np
import pytest

from polar_flow.studies.unrolled.characterise import fit
from polar_model.crc import NO_CRC
from polar_model.errors import InputError
from polar_model.nr.config import NrConfig
from polar_model.nr.draw import random_config
from polar_model.nr.plain import by_reliability
from polar_model.unrolled import candidates, delays, self_check
from polar_model.unrolled.generator import tal_vardy, verilog
from polar_model.unrolled.model import Unrolled
from polar_tb.dut.registry import load_spec

TOP = load_spec("unrolled")


def model(**chosen):
    return TOP.model(TOP.settings({name: str(value) for name, value in chosen.items()}))


def test_in_floating_point_the_list_is_that_of_plain_list_decoding():
    assert self_check.against_oracle() == (84, [])


def test_the_construction_bounds_the_error_rates_that_have_a_closed_form():
    errors, wrong = tal_vardy.leaf_errors(8, 0.0), erfc(1) / 2
    assert errors[0] == pytest.approx((1 - (1 - 2 * wrong) ** 8) / 2)
    assert 1 <= errors[7] / (erfc(sqrt(8)) / 2) < 1.2
    ours, standard = tal_vardy.construct(128, 64, NO_CRC, 0), by_reliability(128, 64, NO_CRC)
    assert (ours.roles != standard.roles).sum() <= 4


@pytest.mark.parametrize("paths", [2, 4, 8])
def test_the_best_words_of_a_rate_1_node_are_all_among_the_candidates(paths):
    rng, words = np.random.default_rng(1), range(1 << paths - 1)
    kept = set(candidates.flips(paths - 1, paths, paths, True))
    bits = np.array(words)[:, None] >> np.arange(paths - 1) & 1
    everything, seen = list(product(range(paths), words)), set()
    for _ in range(3000):
        sizes = np.sort(rng.integers(0, 1 << rng.integers(1, 7, (paths, paths - 1))))
        metrics = np.sort(rng.integers(0, 1 << rng.integers(1, 9), paths))
        keys = np.minimum(metrics[:, None] + sizes @ bits.T, 63).ravel()
        seen |= {everything[at] for at in np.argsort(keys, kind="stable")[:paths]}
    assert seen <= kept and len(seen) > 0.7 * len(kept)


@pytest.mark.parametrize(
    ("chosen", "cycles"),
    [({"L": 2}, 21), ({"L": 4}, 32), ({"L": 8}, 59), ({"N": 1024, "CRC": "crc6"}, 153)],
)
def test_the_latency_is_within_the_papers(chosen, cycles):
    assert model(**chosen).pipeline.stages + 1 <= cycles


def test_a_shorter_period_gives_more_stages_down_to_the_limit_that_is_named():
    with pytest.raises(InputError, match="impossible") as refusal:
        model(PERIOD=10)
    least = int(str(refusal.value).split()[-1])
    pipelines = [model(PERIOD=period).pipeline for period in (least, 80, "4ns", 10_000)]
    assert pipelines[0].depth == least and 80 < pipelines[2].depth <= 160
    assert (
        pipelines[0].stages > pipelines[1].stages > pipelines[2].stages > pipelines[3].stages == 1
    )
    with pytest.raises(InputError):
        model(PERIOD=least - 1)


def test_any_5g_code_unrolls():
    rng = np.random.default_rng(1)
    for nr in NrConfig("bch", 32, 864), *(random_config(rng) for _ in range(60)):
        decoder = Unrolled(nr, int(rng.choice([1, 2, 4])))
        assert verilog.write(decoder).count("unrolled_trace #") == len(decoder.nodes)


def test_the_fit_recovers_a_known_delay_model():
    sorters = [one for one in model(L=4).wiring.kernels if one.module == "sorter"]
    rows = [delays.terms(kernel, 6, pm_w) for kernel, pm_w in product(sorters, (8, 10))]
    found = fit(rows, [2 * row["PM_W"] + 5 * row["log2 Count"] for row in rows])
    assert found["weights"]["log2 Count"] == 5 and found["worst"] == 0


@pytest.mark.parametrize(
    ("chosen", "cause"),
    [
        ({"N": 1024, "L": 8}, "the most N times L is 4096"),
        ({"N": 2048}, "1024"),
        ({"L": 16}, "2, 4, 8"),
        ({"N": 64, "K": 65}, "K <= N"),
        ({"K": 6, "CRC": "crc6"}, "no payload"),
        ({"LINK": "ul", "A": 20}, "all of LINK, A and G"),
        ({"LINK": "ul", "A": 20, "G": 64, "CRC": "crc6"}, "none of"),
        ({"FROZEN": "set.txt"}, "needs N"),
        ({"DESIGN_SNR": "nan"}, "-10 to 10"),
        ({"PERIOD": "2.0"}, "2ns"),
        ({"LLR_W": 8, "PM_W": 6}, "metric bits"),
    ],
)
def test_a_bad_request_is_refused(chosen, cause):
    with pytest.raises(InputError, match=cause):
        model(**chosen)
