"""`polardv formal`: each proof has to hold, to reach its cover and to fail on its injected bug."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from filelock import FileLock

from polar_flow.flows.formal.proofs import read_proofs
from polar_flow.run import Scheduler, fingerprint, result_cache
from polar_flow.tools import includes, sby, toolchain
from polar_flow.tools.sby import Proof
from polar_flow.util import out_folder, say
from polar_model.errors import InputError
from polar_model.util.cache import digest
from polar_tb.core.outcome import write_json
from polar_tb.dut import Dut

FORMAT = 1
_DECIDED, _UNDECIDED = "result.json", "undecided.json"

Result = dict[str, Any]  # docs/formal.md gives the keys.


def run(duts: Sequence[Dut], only: Sequence[str], out: Path) -> bool:
    out_folder.start(out, "formal.json")
    lists = {dut.name: read_proofs(dut.spec, dut.rtl) for dut in duts}
    if not (known := sorted({proof.name for proofs in lists.values() for proof in proofs})):
        raise InputError(f"{duts[0].name} has no proofs.yaml beside its declaration")
    chosen = only or known
    if unknown := set(chosen) - set(known):
        raise InputError(f"unknown proof {min(unknown)!r}; choose from {', '.join(known)}")
    lists = {name: [p for p in proofs if p.name in chosen] for name, proofs in lists.items()}
    with Scheduler() as pool:
        found = prove([proof for proofs in lists.values() for proof in proofs], out, pool)
    tops = {name: [found[_key(p)] for p in proofs] for name, proofs in lists.items() if proofs}
    holding = sum(result["passed"] for result in found.values())
    passed = holding == len(found)
    report = {"format": FORMAT, "passed": passed, "tools": sby.versions(), "tops": tops}
    write_json(out / "formal.json", report)
    for result in sorted(found.values(), key=lambda result: not result["passed"]):
        print(_line(result, out))
    print(f"{'PASS' if passed else 'FAIL'} formal: {holding} of {len(found)} proofs passed")
    return passed


def results(dut: Dut, out: Path) -> list[Result | None]:
    """Return the stored result of each proof of the top, or None where there is none."""
    proofs = read_proofs(dut.spec, dut.rtl)
    return [_load(proof, out) or _load(proof, out, _UNDECIDED) for proof in proofs]


def prove(proofs: Sequence[Proof], out: Path, pool: Executor) -> dict[str, Result]:
    """Return the results by their keys, running each distinct proof that has none stored."""
    distinct = {_key(proof): proof for proof in proofs}
    found = {key: _load(proof, out) for key, proof in distinct.items()}
    due = {key: proof for key, proof in distinct.items() if found[key] is None}
    made = pool.map(partial(_run, out=out.absolute()), due.values())
    return found | dict(zip(due, made, strict=True))


def _key(proof: Proof) -> str:
    outside = includes.outside(proof.sources, ["-DSYNTHESIS"])
    return f"{proof.name}-{digest([proof, *outside, sby.versions(), fingerprint.shared_sources()])}"


def _load(proof: Proof, out: Path, name: str = _DECIDED) -> Any:
    return result_cache.load(out / "formal" / (key := _key(proof)) / name, key)


def _run(proof: Proof, out: Path) -> Result:
    """Tops share proofs, so another worker may be at this one already."""
    (folder := out / "formal" / _key(proof)).mkdir(parents=True, exist_ok=True)
    with FileLock(folder / ".lock"):
        return _load(proof, out) or _attempt(proof, out)


def _attempt(proof: Proof, out: Path) -> Result:
    """An undecided proof fails, and the next run tries it again."""
    say(f"proving {proof.name}")
    key, before = _key(proof), toolchain.cpu_seconds()
    stated = ("name", "claim", "assumes", "kind", "depth")
    result = {name: getattr(proof, name) for name in stated} | {"sizes": list(proof.sizes)}
    result |= {"passed": False, "problem": "", "trace": "", "cover_cycles": [], "bug": None}
    name = _DECIDED
    try:
        result |= _judge(proof, out, Path("formal", key))
    except sby.Undecided as reason:
        result["problem"], name = f"undecided: {reason}", _UNDECIDED
    result["seconds"] = round(toolchain.cpu_seconds() - before, 1)
    result_cache.save(out / "formal" / key / name, key, result)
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
        return {"problem": f"its bug cannot be injected: {file} must have `{right}` exactly once"}
    edited = {file: proof.sources[file].replace(right.encode(), wrong.encode())}
    injected = replace(proof, sources=proof.sources | edited)
    if not (caught := sby.check(injected, proof.sizes[0], "CLAIMS", out / folder / "bug.vcd")):
        return {"problem": f"it misses its injected bug in {proof.depth} cycles"}
    bug = {"property": caught.assertion, "cycle": caught.cycle}
    return {"passed": True, "cover_cycles": cycles, "bug": bug}


def _line(result: Result, out: Path) -> str:
    if not result["passed"]:
        trace = f"\n        trace: {out / result['trace']}" * bool(result["trace"])
        return f"  FAIL  {result['name']}: {result['problem']}{trace}"
    head = "  pass  {name:20}{kind:14}{seconds:5.1f} s  ".format(**result)
    cover, broken = max(result["cover_cycles"]), result["bug"]["property"]
    return f"{head}cover in cycle {cover}; its bug breaks {broken}"
