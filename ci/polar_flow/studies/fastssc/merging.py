"""What the merged operations save, and how full the memories are."""

from contextlib import AbstractContextManager
from dataclasses import replace
from functools import partial

import numpy as np

from polar_flow.studies.context import StudyContext
from polar_model.code import PolarCode
from polar_model.fastssc.model import PAPER_CODES, FastSsc
from polar_model.fastssc.operations import LEAF_STAGE, MERGES, PES, TOP_STAGE, Op
from polar_model.fastssc.timing import published_cycles
from polar_model.nr.classes import class_map
from polar_model.nr.config import LINKS
from polar_tb.harness.cpp.harness import Harness
from polar_tb.seq_lib import Stimulus

_CHUNK = 2000


def memory_use(pe: int) -> tuple[float, float]:
    """Return the share of the alpha or beta memory in use: by equation 11, and by equation 13."""
    sizes = [1 << stage for stage in range(LEAF_STAGE, TOP_STAGE)]
    high = sum(size // (2 * pe) for size in sizes if size > pe)
    before, after = high + sum(size <= pe for size in sizes), high + 1
    return sum(sizes) / (2 * pe * before), sum(sizes) / (2 * pe * after)


def counts(model: FastSsc, code: PolarCode) -> tuple[int, int]:
    """Return the operations and the cycles, as the paper counts them."""
    whole = model.whole_program(code)
    return len(whole), published_cycles(whole, model.pe)


def measured(unopened: AbstractContextManager[Harness]) -> list[int]:
    with unopened as harness:
        make = Stimulus(harness.model, 1, "merging")
        frames = [make.plain(code, None) for code in PAPER_CODES]
        return [entry.cycles for entry in harness.passing(frames, batch=1)]


def run(context: StudyContext, sample: int | None) -> None:
    model = context.model()
    print(f"N=1024 at Pe={model.pe}, cycles on the RTL{'K=256':>10}{'K=512':>7}{'K=768':>7}")
    for name, changes in ("unmerged", {"MERGES": "none"}), ("merged", {}):
        print(f"  {name:36}" + "".join(f"{n:7}" for n in measured(context.harness(**changes))))

    print("\nAs the paper counts: unmerged, merged, and the saving")
    for pe in PES:
        for code in PAPER_CODES:
            plain = counts(replace(model, pe=pe, merges=frozenset()), code)
            merged = counts(replace(model, pe=pe), code)
            pairs = zip(plain, merged, strict=True)
            steps, cycles = (f"{a:4} {b:4} {1 - b / a:6.1%}" for a, b in pairs)
            print(f"  Pe={pe:<4}K={code.k}   operations {steps}   cycles {cycles}")

    print("\nCycles that each merge saves alone, K=512" + "".join(f"{pe:8}" for pe in PES))
    for op in MERGES:
        print(f"  {op.label:39}" + "".join(f"{_alone(op, pe):8.2%}" for pe in PES))

    print("\nMemory in use" + " " * 28 + "".join(f"{pe:8}" for pe in PES))
    for index, name in enumerate(("a word for each low stage", "one word for all")):
        print(f"  {name:39}" + "".join(f"{memory_use(pe)[index]:8.1%}" for pe in PES))

    print(f"\nCycles that the optimal choice saves over the paper's order, at Pe={model.pe}")
    for link in LINKS:
        classes = np.random.default_rng(1).permutation(len(class_map(link)))[:sample]
        classes.sort()
        chunks = [classes[at : at + _CHUNK].tolist() for at in range(0, len(classes), _CHUNK)]
        gains = np.concatenate(list(context.pool.map(partial(_gains, model, link), chunks)))
        found = ", ".join(f"{gain} in {count:,}" for gain, count in enumerate(np.bincount(gains)))
        best = class_map(link).example(int(classes[gains.argmax()]))
        most = f"; most for {best}" * int(gains.any())
        print(f"  {link}, {len(classes):,} classes: {found}{most}")


def _alone(op: Op, pe: int) -> float:
    plain, merged = (counts(FastSsc(pe, frozenset(m)), PAPER_CODES[1])[1] for m in ((), (op,)))
    return 1 - merged / plain


def _gains(model: FastSsc, link: str, classes: list[int]) -> list[int]:
    greedy, optimal = (replace(model, optimal=choice) for choice in (False, True))
    codes = (class_map(link).example(index).code for index in classes)
    return [len(greedy.whole_program(code)) - len(optimal.whole_program(code)) for code in codes]
