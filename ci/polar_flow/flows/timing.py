"""`polardv timing`: the longest path and the area on a cell library, held to the top's budget."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from polar_flow.run import provenance, result_cache
from polar_flow.run.fingerprint import design_sources
from polar_flow.tools import Build, toolchain, yosys
from polar_flow.tools.cells import mapping, opensta
from polar_flow.tools.cells.library import CellLibrary
from polar_flow.tools.cells.netlist import Netlist, without_indices
from polar_flow.util import out_folder, say
from polar_model.decoding import host
from polar_model.decoding.decoder import codes_of
from polar_model.errors import InputError
from polar_model.nr.codes import plain_code
from polar_model.nr.config import NrConfig
from polar_model.protocol import packets
from polar_model.util.cache import digest
from polar_tb.core.no_model import has_model
from polar_tb.core.outcome import write_json
from polar_tb.dut import Dut

FORMAT = 1
_PATHS_SHOWN, _LEAST_SHARE_SHOWN = 10, 0.01
_TIMED_CODE = NrConfig("ul", 512, 1024)  # That of most of the papers.


def run(dut: Dut, liberty: Path | None, out: Path) -> bool:
    out_folder.start(out, "timing.json")
    found = figures(dut, liberty, out, run=True)
    if problem := found["problem"]:
        raise yosys.Rejected(problem)
    over = [*beyond_budget(found)]
    head = {"format": FORMAT, "top": dut.name, "parameters": dut.settings, "passed": not over}
    write_json(out / "timing.json", head | provenance.of([dut]) | found)
    print(*_report(found), sep="\n")
    word = "FAIL" if over else "PASS" if found["budget"] else "MEASURED"
    print(f"{word} timing of {Build.of(dut)}: {summary(found)}", *over, sep="\n  ")
    return not over


def figures(dut: Dut, liberty: Path | None, out: Path, run: bool) -> Any:
    """Return the stored result, made first if there is none and `run` is set; else None."""
    if not (run or (out / "timing").exists()):  # Then no tool has to be installed.
        return None
    build, sdc = Build.of(dut), dut.spec.constraints(dut.rtl)
    if liberty and not liberty.is_file():
        raise InputError(f"LIBERTY={liberty} is not a file")
    tools = {"yosys": toolchain.find(toolchain.YOSYS).version, "opensta": opensta.find().version}

    budget = dut.spec.budget(dut.settings)

    def key() -> str:
        cells = liberty or opensta.osu018()
        return digest([design_sources(dut), build.config, sdc, cells, budget, tools])

    def make() -> dict[str, Any]:
        library = CellLibrary.read(liberty)
        say(f"mapping {build} onto {library.name}")
        try:
            found = measure(build, library, sdc.read_text())
        except yosys.Rejected as problem:
            return {"problem": str(problem)}
        limits = budget and {"path_fo4": budget.path_fo4, "area_ge": budget.area_ge}
        return found | tools | {"problem": "", "budget": limits, "frame": _frame(dut, found)}

    path = out / "timing" / f"{dut.name}-{key()}.json"
    return result_cache.load_or_make(path, key, make if run else None)


def measure(build: Build, library: CellLibrary, sdc: str) -> dict[str, Any]:
    fo4, netlist = library.fo4_ns(), mapping.netlist(build, library)
    paths = library.longest_paths(netlist, sdc)
    areas: dict[str, float] = defaultdict(float)
    for cell in netlist.cells:
        areas[cell.block] += cell.kind.area / library.nand2.area
    by_block: Counter[str] = Counter()
    for block, area in areas.items():
        by_block[without_indices(block) or build.config.module] += round(area)
    return {
        "library": library.name,
        "fo4_ns": round(fo4, 5),
        "path_ns": round(paths[0].ns, 3),
        "path_fo4": round(paths[0].ns / fo4, 1),
        "area_ge": by_block.total(),
        "flip_flops": sum(bool(cell.register) for cell in netlist.cells),
        "paths": [_described(path, netlist, fo4) for path in paths],
        "blocks": dict(by_block.most_common()),
    }


def beyond_budget(found: dict[str, Any]) -> Iterator[str]:
    for name, unit in ("path_fo4", "FO4"), ("area_ge", "GE"):
        if found["budget"] and found[name] > (limit := found["budget"][name]):
            yield f"{found[name]:,} {unit} is over the budget of {limit:,}"


def summary(found: dict[str, Any]) -> str:
    text = "{path_fo4} FO4 ({path_ns} ns on {library}), {area_ge:,} GE".format(**found)
    if budget := found["budget"]:
        return text + "; the budget is {path_fo4} FO4 and {area_ge:,} GE".format(**budget)
    return f"{text}; these parameters have no budget"


def _described(path: opensta.TimedPath, netlist: Netlist, fo4: float) -> dict[str, Any]:
    cells = [netlist.cell_named(name) for name, _ in path.points]
    start, end = (cell.name if (cell := cells[n]) else path.points[n][0] for n in (0, -1))
    timed = ((cell, at) for cell, (_, at) in zip(cells, path.points, strict=True) if cell)
    through, before = [], 0.0
    for block, points in groupby(timed, lambda point: without_indices(point[0].block)):
        *_, (_, after) = points
        through.append({"block": block, "fo4": round((after - before) / fo4, 1)})
        before = after
    return {"fo4": round(path.ns / fo4, 1), "from": start, "to": end, "through": through}


def _frame(dut: Dut, found: dict[str, Any]) -> dict[str, Any] | None:
    """The latency of a frame that has the decoder to itself, if the model knows it."""
    if not has_model(model := dut.model) or not dut.is_timed:
        return None
    codes = codes_of(model)
    for config in codes.only or (_TIMED_CODE, plain_code(model.n_max, model.n_max // 2)):
        if codes.takes(config) and config.n <= model.n_max:
            llrs = packets.pack_llrs(host.mother_llrs(model, config, np.ones(config.n)))
            cycles = model.predict(host.configuration(model, config), llrs).cycles
            fo4, ns = round(cycles * found["path_fo4"]), round(cycles * found["path_ns"], 1)
            return {"code": str(config), "cycles": cycles, "fo4": fo4, "ns": ns}
    return None


def _report(found: dict[str, Any]) -> Iterator[str]:
    yield f"{'FO4':>9}  worst paths"
    for path in found["paths"][:_PATHS_SHOWN]:
        yield "{fo4:9.1f}  {from} to {to}".format_map(path)
        steps = (one for one in path["through"] if one["fo4"] >= 1)
        named = (f"{one['block'].rpartition('.')[2] or 'top'} {one['fo4']:.0f}" for one in steps)
        yield f"{'':13}{', '.join(named)}"
    yield f"{'GE':>9}  blocks, each without those inside it, and with all its lanes"
    for block, area in found["blocks"].items():
        if area >= _LEAST_SHARE_SHOWN * found["area_ge"]:
            yield f"{area:9,}  {block}"
    if frame := found["frame"]:
        yield "a frame of {code}, alone: {cycles} cycles, {fo4:,} FO4, {ns:,} ns".format(**frame)
