"""Writes merged coverage in the formats of other tools: Verilator's own, LCOV and UCIS."""

import re
from datetime import datetime
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from polar_flow.coverage import code_coverage
from polar_flow.coverage.closure import Closure
from polar_flow.coverage.code_coverage import Point
from polar_flow.tools import toolchain
from polar_model.errors import InputError

VERILATOR, LCOV, UCIS = "coverage.dat", "coverage.info", "coverage.ucis.xml"


def write(closure: Closure, folder: Path) -> None:
    """The counts are raw: no waiver is applied."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in VERILATOR, LCOV, UCIS:
        (folder / name).unlink(missing_ok=True)
    if closure.counts:
        _write_lcov(closure, folder)
        lines = (f"C '{key}' {hits}\n" for key, hits in closure.counts.items())
        (folder / VERILATOR).write_text(code_coverage.HEADER + "".join(lines))
        _write_ucis(closure, folder / UCIS)


def _write_lcov(closure: Closure, folder: Path) -> None:
    """Lines and branches only, with paths from which genhtml finds the sources."""
    whole = cache(lambda file: f"\1f\2{closure.path(file)}")
    lines = (
        re.sub("\1f\2([^\1]*)", lambda match: whole(match[1]), f"C '{key}' {hits}\n")
        for key, hits in closure.counts.items()
        if "\1t\2line\1" in key or "\1t\2branch\1" in key
    )
    (folder / VERILATOR).write_text(code_coverage.HEADER + "".join(lines))
    tool = toolchain.find(toolchain.VERILATOR)
    program = tool.path.with_name("verilator_coverage")
    command: list[str | Path] = [program, "--write-info", LCOV, VERILATOR]
    status, log = toolchain.run(command, tool.environment, folder)
    if status:
        raise InputError(f"{program} failed: {log.strip()}")


def _write_ucis(closure: Closure, path: Path) -> None:
    """Each source file is one instance, and the covergroups are coverpoints of the top."""
    import ucis
    from ucis.mem.mem_factory import MemFactory
    from ucis.source_info import SourceInfo
    from ucis.test_data import TestData
    from ucis.xml.xml_factory import XmlFactory

    database, top = MemFactory.create(), closure.plan.top.name
    history = database.createHistoryNode(None, top, path.name, ucis.UCIS_HISTORYNODE_TEST)
    now = datetime.now().strftime("%Y%m%d%H%M%S")
    history.setTestData(TestData(ucis.UCIS_TESTSTATUS_OK, "polar-dv", now))
    for file, points in groupby(closure.points, lambda point: point.file):
        handle = database.createFileHandle(file or "functional", str(closure.rtl))
        name, start = Path(file).stem or f"{top}_functional", SourceInfo(handle, 1, 1)
        common = name, start, 1, ucis.UCIS_SV
        unit = database.createScope(*common, ucis.UCIS_DU_MODULE, 0)
        instance = database.createInstance(*common, ucis.UCIS_INSTANCE, unit, 0)
        if not file:
            instance = instance.createCovergroup(top, start, 1, ucis.UCIS_OTHER)
        scopes: dict[object, Any] = {}
        for point in points:
            _add_point(instance, scopes, point, SourceInfo(handle, point.line, 1))
    XmlFactory.write(database, str(path))


def _add_point(parent: Any, scopes: dict[object, Any], point: Point, where: Any) -> None:
    from ucis import UCIS_SV
    from ucis.cover_data import CoverData
    from ucis.cover_type_t import CoverTypeT as Bin
    from ucis.scope_type_t import ScopeTypeT as Scope

    place = f"line {point.line}"
    signal, _, edge = point.name.rpartition(":")
    group, _, label = point.name.partition(": ")
    scope_type, scope_name, bin_type, bin_name = {
        "line": (Scope.BLOCK, place, Bin.STMTBIN, point.name),
        "branch": (Scope.BRANCH, place, Bin.BRANCHBIN, point.name),
        "expression": (Scope.COND, place, Bin.CONDBIN, point.name),
        "toggle": (Scope.TOGGLE, signal, Bin.TOGGLEBIN, edge),
        "functional": (Scope.COVERPOINT, group, Bin.CVGBIN, label),
    }.get(point.kind, (Scope.COVER, point.name, Bin.COVERBIN, "cover"))
    scope_name = f"{point.instance}: " * bool(point.instance) + scope_name
    key = point.kind, point.line, scope_name
    if key not in scopes:
        scopes[key] = parent.createScope(scope_name, where, 1, UCIS_SV, scope_type, 0)
    data = CoverData(bin_type, 0)
    data.data = point.hits
    scopes[key].createNextCover(bin_name, data, where)
