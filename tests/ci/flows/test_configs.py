import json

from helpers import passing


def test_the_counts_of_the_5g_space():
    counts = json.loads(passing("configs", "--json"))
    assert counts["dl"] == {"pairs": 1_043_997, "classes": 15_746, "padded_pairs": 11 * 8157}
    assert counts["ul"] == {"pairs": 23_440_491, "classes": 291_398, "padded_pairs": 0}


def test_one_pair_is_explained():
    facts = json.loads(
        passing("configs", "--link=ul", "--A=1024", "--G=4000", "--top=srlist", "--json")
    )
    assert (facts["segments"], facts["K"], facts["N"]) == (2, 523, 1024)
    assert (facts["swept_as"], facts["cycles"]) == ("ul A=512 G=1024", 2 * 394)
