"""The chip's design as slang elaborates it, and which of its modules hold a piece of source."""

import re
import shlex
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pyslang import ast, driver

from polar_flow.flows.mutate.mutant import Mutant
from polar_flow.tools import Build
from polar_flow.util import temporary_folder
from polar_model.errors import InputError

Span = tuple[str, int, int]  # A file, and two offsets in it.


@dataclass(frozen=True)
class Design:
    root: Any
    manager: Any
    folder: Path

    def span(self, syntax: Any) -> Span | None:
        """Return None for what a macro wrote."""
        start, end = syntax.sourceRange.start, syntax.sourceRange.end
        if not self.manager.isFileLoc(start):
            return None
        file = Path(self.manager.getFullPath(start.buffer)).relative_to(self.folder)
        return file.as_posix(), start.offset, end.offset


@contextmanager
def elaborated(build: Build) -> Iterator[Design]:
    with temporary_folder() as scratch:
        build.copy_sources(scratch)
        words = ["slang", "--single-unit", "-DSYNTHESIS", "--top", build.config.module]
        words += [re.sub("^-I|^(?!-)", rf"\g<0>{scratch}/", word) for word in build.elaboration()]
        slang: Any = driver.Driver()
        slang.addStandardArgs()
        slang.parseCommandLine(shlex.join(words))
        slang.processOptions()
        slang.parseAllSources()
        compilation = slang.createCompilation()
        for problem in compilation.getAllDiagnostics():
            if problem.isError():
                text = slang.diagEngine.reportAll(slang.sourceManager, [problem])
                raise InputError(f"slang rejects the RTL in {build.rtl}:\n{text.strip()}")
        yield Design(compilation.getRoot(), slang.sourceManager, scratch.resolve())


@dataclass
class Module:
    """All instances of one module together."""

    body: Span | None = None  # Between its header and `endmodule`.
    spans: set[Span] = field(default_factory=set)  # Its own, and each function's that it calls.
    children: dict[str, list[str]] = field(default_factory=dict)  # Their paths, by their module.
    bits: int = 0  # Of its signals, which is a rough measure of its size.
    initialises: bool = False  # It computes a value before the first cycle.
    reaches_out: bool = False  # It has a connection that is no plain port.

    def holds(self, mutant: Mutant) -> bool:
        places = (span for span in self.spans if span[0] == mutant.file)
        return any(start <= mutant.start < end for _, start, end in places)


def modules(build: Build) -> dict[str, Module]:
    found: dict[str, Module] = defaultdict(Module)

    def enter(instance: Any) -> None:
        module, called, syntax = found[instance.definition.name], set(), instance.definition.syntax
        if (whole := design.span(syntax)) and (header := design.span(syntax.header)):
            module.body = whole[0], header[2], syntax.endmodule.location.offset
            module.spans.add(whole)

        def visit(node: Any) -> Any:
            match node:
                case ast.InstanceSymbol():
                    path = node.hierarchicalPath.partition(".")[2]
                    module.children.setdefault(node.definition.name, []).append(path)
                    for connection in node.portConnections:
                        connection.expression and connection.expression.visit(visit)
                    enter(node)
                    return ast.VisitAction.Skip
                case ast.SubroutineSymbol():
                    return ast.VisitAction.Skip
                case ast.GenerateBlockSymbol() if node.isUninstantiated:
                    return ast.VisitAction.Skip
                case ast.VariableSymbol() | ast.NetSymbol():
                    module.bits += node.type.bitstreamWidth
                    module.initialises |= _calls_at_power_up(node)
                case ast.VariableDeclStatement() if node.symbol.initializer:
                    node.symbol.initializer.visit(visit)
                case ast.ProceduralBlockSymbol():
                    module.initialises |= node.procedureKind == ast.ProceduralBlockKind.Initial
                case ast.InterfacePortSymbol():
                    module.reaches_out = True
                case ast.HierarchicalValueExpression():
                    inside = node.symbol.hierarchicalPath.startswith(
                        f"{instance.hierarchicalPath}."
                    )
                    module.reaches_out |= not inside
                case ast.CallExpression() if not node.isSystemCall:
                    function: Any = node.subroutine
                    if function not in called:
                        called.add(function)
                        module.spans.update(filter(None, [design.span(function.syntax)]))
                        function.body.visit(visit)
            return None

        instance.body.visit(visit)

    with elaborated(build) as design:
        enter(design.root.topInstances[0])
    return dict(found)


def _calls_at_power_up(signal: Any) -> bool:
    calls: list[Any] = []
    is_static = getattr(signal, "lifetime", None) == ast.VariableLifetime.Static
    if is_static and signal.initializer:
        signal.initializer.visit(calls.append)
    return any(isinstance(one, ast.CallExpression) and not one.isSystemCall for one in calls)
