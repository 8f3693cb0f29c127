"""`polardv formal`: each proof has to hold, to reach its cover and to fail on its planted bug."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from polar_flow import asked, out_folder, sby, stored, toolchain
from polar_flow.console import say
from polar_flow.proofs import Proof, read_proofs
from polar_flow.workers import Pool
from polar_model.cache import digest
from polar_model.errors import InputError
from polar_tb.outcome import write_json
from polar_tb.tops import Top

FORMAT = 1

Result = dict[str, Any]  # docs/formal.md gives the keys.


def main(args: Namespace) -> int:
    out, rtl = Path(args.out or out_folder.SIGNOFF), asked.rtl(args)
    out_folder.start(out, "formal.json")
    lists = {top.name: read_proofs(top, rtl) for top in asked.tops(args)}
    if not (known := sorted({proof.name for proofs in lists.values() for proof in proofs})):
        raise InputError(f"{args.top} has no proofs.yaml beside its declaration")
    chosen = known if args.proof is None else args.proof.split(",")
    if unknown := set(chosen) - set(known):
        raise InputError(f"unknown proof {min(unknown)!r}; choose from {', '.join(known)}")
    lists = {name: [p for p in proofs if p.name in chosen] for name, proofs in lists.items()}
    found = prove([proof for proofs in lists.values() for proof in proofs], out)
    tops = {name: [found[_key(p)] for p in proofs] for name, proofs in lists.items() if proofs}
    holding = sum(result["passed"] for result in found.values())
    passed = holding == len(found)
    report = {"format": FORMAT, "passed": passed, "tools": sby.versions(), "tops": tops}
    write_json(out / "formal.json", report)
    for result in sorted(found.values(), key=lambda result: not result["passed"]):
        print(_line(result, out))
    print(f"{'PASS' if passed else 'FAIL'} formal: {holding} of {len(found)} proofs passed")
    return 0 if passed else 1


def results(top: Top, rtl: Path, out: Path, run: bool) -> list[Result | None]:
    """Return a result for each proof of `top`: None if none is stored and `run` is not set."""
    proofs = read_proofs(top, rtl)
    found = prove(proofs, out) if run else {_key(proof): _load(proof, out) for proof in proofs}
    return [found[_key(proof)] for proof in proofs]


def prove(proofs: Sequence[Proof], out: Path) -> dict[str, Result]:
    """Return the results by their keys, running each distinct proof that has none stored."""
    distinct = {_key(proof): proof for proof in proofs}
    found = {key: _load(proof, out) for key, proof in distinct.items()}
    due = {key: proof for key, proof in distinct.items() if found[key] is None}
    with Pool() as pool:
        return found | dict(zip(due, pool.map(partial(_run, out=out), due.values()), strict=True))


def _key(proof: Proof) -> str:
    return f"{proof.name}-{digest([proof, sby.versions(), Path(sby.__file__), Path(__file__)])}"


def _load(proof: Proof, out: Path) -> Any:
    return stored.load(out / "formal" / _key(proof) / "result.json", _key(proof))


def _run(proof: Proof, out: Path) -> Result:
    """An undecided proof fails and is not stored, so the next run tries it again."""
    say(f"proving {proof.name}")
    key, before = _key(proof), toolchain.cpu_seconds()
    stated = ("name", "claim", "assumes", "kind", "depth")
    result = {name: getattr(proof, name) for name in stated} | {"sizes": list(proof.sizes)}
    result |= {"passed": False, "problem": "", "trace": "", "cover_cycles": [], "bug": None}
    decided = True
    try:
        result |= _judge(proof, out, Path("formal", key))
    except sby.Undecided as reason:
        result["problem"], decided = f"undecided: {reason}", False
    result["seconds"] = round(toolchain.cpu_seconds() - before, 1)
    if decided:
        stored.save(out / "formal" / key / "result.json", key, result)
    return result


def _judge(proof: Proof, out: Path, folder: Path) -> Result:
    cycles = []
    for number, size in enumerate(proof.sizes, 1):
        if failed := sby.check(proof, size, "PROOF", out / (trace := folder / "failure.vcd")):
            problem = f"{failed.assertion} fails in cycle {failed.cycle} at {size}"
            return {"problem": problem, "trace": trace.as_posix()}
        if not (cover := sby.check(proof, size, "COVER", out / folder / f"cover{number}.vcd")):
            return {"problem": f"its cover is not reached in {proof.depth} cycles at {size}"}
        cycles.append(cover.cycle)
    file, right, wrong = proof.bug
    if proof.sources[file].count(right.encode()) != 1:
        return {"problem": f"its bug cannot be planted: {file} must have `{right}` exactly once"}
    edited = {file: proof.sources[file].replace(right.encode(), wrong.encode())}
    faulty = replace(proof, sources=proof.sources | edited)
    if not (caught := sby.check(faulty, proof.sizes[0], "CLAIMS", out / folder / "bug.vcd")):
        return {"problem": f"it misses its planted bug in {proof.depth} cycles"}
    bug = {"property": caught.assertion, "cycle": caught.cycle}
    return {"passed": True, "cover_cycles": cycles, "bug": bug}


def _line(result: Result, out: Path) -> str:
    if not result["passed"]:
        trace = f"\n        trace: {out / result['trace']}" * bool(result["trace"])
        return f"  FAIL  {result['name']}: {result['problem']}{trace}"
    return (
        f"  pass  {result['name']:20}{result['kind']:14}{result['seconds']:5.1f} s  "
        f"cover in cycle {max(result['cover_cycles'])}; its bug breaks {result['bug']['property']}"
    )
