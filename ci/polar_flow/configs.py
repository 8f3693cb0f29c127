"""`polardv configs`: the size of the 5G space, or all about one (A, G)."""

import json
from argparse import Namespace

import numpy as np

from polar_model.code import FROZEN, PARITY, SHORTENED
from polar_model.errors import InputError
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS, NrConfig
from polar_tb.catalogue import load_top


def main(args: Namespace) -> int:
    if args.a is not None or args.g is not None:
        if None in (args.link, args.a, args.g):
            raise InputError("explaining a pair needs all of --link, --A and --G")
        facts = _explain(NrConfig(args.link, args.a, args.g), args)
        lines = (f"{name.replace('_', ' '):22}{value}" for name, value in facts.items())
        print(json.dumps(facts) if args.json else "\n".join(lines))
        return 0

    top = args.top and load_top(args.top)
    if top:
        top.settings(args.parameters)
    counts = {link: _counts(link) for link in ([args.link] if args.link else LINKS)}
    if args.json:
        print(json.dumps(counts))
        return 0
    for link, count in counts.items():
        padded = f", and {count['padded_pairs']:,} pairs with A under 12" * bool(
            count["padded_pairs"]
        )
        print(f"{link}: {count['pairs']:,} (A, G) pairs in {count['classes']:,} classes{padded}")
    if top and top.node_statistics:
        print(top.node_statistics())
    return 0


def _counts(link: str) -> dict[str, int]:
    found = class_map(link)
    pairs = int(found.pairs.sum()) - found.padded_pairs
    return {"pairs": pairs, "classes": len(found), "padded_pairs": found.padded_pairs}


def _explain(nr: NrConfig, args: Namespace) -> dict[str, object]:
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
    if args.top:
        top = load_top(args.top)
        model = top.model(top.settings(args.parameters))
        prediction = model.predict(model.configure(code), bytes(nr.n))
        nodes = (model.describe(record) for record in prediction.trace)
        facts["cycles"] = prediction.cycles * nr.segments
        facts["nodes"] = ", ".join("{kind} {size}@{position}".format(**node) for node in nodes)
    return facts
