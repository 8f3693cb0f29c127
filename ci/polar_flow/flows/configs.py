"""`polardv configs`: the size of the 5G space, or all about one (A, G)."""

import json
from collections.abc import Sequence

import numpy as np

from polar_model.code import FROZEN, PARITY, SHORTENED
from polar_model.decoding import host
from polar_model.nr.classes import class_map
from polar_model.nr.config import NrConfig
from polar_tb.dut import Dut


def explain(nr: NrConfig, dut: Dut | None, as_json: bool) -> None:
    facts = _facts(nr, dut)
    lines = (f"{name.replace('_', ' '):22}{value}" for name, value in facts.items())
    print(json.dumps(facts) if as_json else "\n".join(lines))


def count(links: Sequence[str], dut: Dut | None, as_json: bool) -> None:
    counts = {link: _counts(link) for link in links}
    if as_json:
        print(json.dumps(counts))
        return
    for link, one in counts.items():
        padded = f", and {one['padded_pairs']:,} pairs with A under 12" * bool(one["padded_pairs"])
        print(f"{link}: {one['pairs']:,} (A, G) pairs in {one['classes']:,} classes{padded}")
    if dut and (statistics := dut.spec.signoff.node_statistics):
        print(statistics())


def _counts(link: str) -> dict[str, int]:
    found = class_map(link)
    pairs = int(found.pairs.sum()) - found.padded_pairs
    return {"pairs": pairs, "classes": len(found), "padded_pairs": found.padded_pairs}


def _facts(nr: NrConfig, dut: Dut | None) -> dict[str, object]:
    found, code = class_map(nr.link), nr.code
    index = found.index(nr)
    facts: dict[str, object] = {
        "link": nr.link,
        "A": nr.a,
        "G": nr.g,
        "segments": nr.segments,
        "K": nr.k,
        "E": nr.e,
        "N": nr.n,
        "crc": nr.check.crc.name,
        "rate_matching": nr.mode,
        "frozen": code.leaves.count(FROZEN),
        "shortened": code.leaves.count(SHORTENED),
        "parity_check_leaves": np.flatnonzero(code.roles == PARITY).tolist(),
        "class": index,
        "pairs_in_class": int(found.pairs[index]),
        "swept_as": str(found.example(index)),
    }
    if dut:
        model = dut.model
        due = [model.predict(*packets) for packets in host.blank_packets(model, nr)]
        nodes = (model.describe(record) for record in due[0].trace)
        facts["cycles"] = sum(one.cycles for one in due)
        facts["nodes"] = ", ".join("{kind} {size}@{position}".format(**node) for node in nodes)
    return facts
