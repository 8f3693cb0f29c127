"""Lists every mutant that the operators can make of a design, from slang's elaborated tree.

Only what is in the chip is visited: not the trace port, the assertions, signals named `unused_*`,
or code that these parameters leave out. Nor is a don't-care given another value. Declarations and
loop headers stay as they are.
"""

import re
from typing import Any

from pyslang import ast

from polar_flow.flows.mutate.elaboration import Design, elaborated
from polar_flow.flows.mutate.mutant import Mutant, Sources, one_line
from polar_flow.tools import Build

_SWAPPED = {"+": "-", "-": "+", "<<": ">>", ">>": "<<", "==": "!=", "!=": "==", "*": "+"}
_SWAPPED |= {"&": "|", "|": "&", "^": "|", "&&": "||", "||": "&&"}
_BOUNDARY = {"<": "<=", "<=": "<", ">": ">=", ">=": ">"}
_SAME_PRECEDENCE = ("+", "-", "<<", ">>", "==", "!=", *_BOUNDARY)
_DROPS_EITHER = ("&", "|", "^", "&&", "||", "+")
_RESET = re.compile(r"!?(rst_ni|reset)")
_DONT_CARE = re.compile(r"= *('x|'\{default: *'x\});$")
_LITERAL = re.compile(r"(?:(\d+)'([bdh]))?((?(1)[0-9a-f_]|[0-9])+)")


def texts_of(build: Build) -> dict[str, str]:
    return {name: data.decode("latin-1") for name, data in build.sources().items()}


def all_mutants(build: Build) -> list[Mutant]:
    with elaborated(build) as design:
        walker = _Walker(design, texts_of(build))
    return sorted(walker.mutants[key] for key in walker.mutants.keys() - walker.out_of_range)


class _Walker:
    def __init__(self, design: Design, sources: Sources) -> None:
        self.design, self.sources, self.root = design, sources, design.root
        self.mutants: dict[tuple[object, ...], Mutant] = {}
        self.out_of_range: set[tuple[object, ...]] = set()  # In some instance. Lint refuses those.
        self.functions: set[Any] = set()  # Visited, or needed to elaborate the design.
        self.root.visit(self._exclude_constant_functions)
        self.root.topInstances[0].visit(self._symbol)

    def _exclude_constant_functions(self, node: Any) -> None:
        def calls(inner: Any) -> None:
            if isinstance(inner, ast.CallExpression) and not inner.isSystemCall:
                function: Any = inner.subroutine
                self.functions.add(function)
                function.visit(calls)

        if isinstance(node, ast.ParameterSymbol):
            node.visit(calls)

    def _symbol(self, node: Any) -> Any:
        if isinstance(node, ast.Expression | ast.SubroutineSymbol):
            return ast.VisitAction.Skip
        if isinstance(node, ast.GenerateBlockSymbol) and node.isUninstantiated:
            return ast.VisitAction.Skip
        if isinstance(node, ast.InstanceSymbol):
            for connection in node.portConnections:
                if connection.port.direction == ast.ArgumentDirection.In:
                    self._walk(connection.expression)
        if isinstance(node, ast.ContinuousAssignSymbol):
            assignment: Any = node.assignment
            if not self._text(assignment.left).startswith("unused_"):
                self._walk(assignment.right)
        if isinstance(node, ast.ProceduralBlockSymbol):
            self._walk(node.body)
            return ast.VisitAction.Skip
        return None

    def _walk(self, node: Any) -> None:
        if node is not None:
            node.visit(self._node)

    def _node(self, node: Any) -> Any:
        """Note the mutants of one node. Where only some of its children count, visit those."""
        children = None
        if isinstance(node, ast.Statement):
            children = self._statement(node)
        elif isinstance(node, ast.Expression):
            children = self._expression(node)
        elif isinstance(node, ast.TimingControl):
            children = []
        for child in children or ():
            self._walk(child)
        return None if children is None else ast.VisitAction.Skip

    def _statement(self, node: Any) -> list[Any] | None:
        match node:
            case ast.VariableDeclStatement():
                counts = node.symbol.syntax.parent.kind.name == "ForVariableDeclaration"
                unused = node.symbol.name.startswith("unused_")
                return [] if counts or unused else [node.symbol.initializer]
            case ast.ForLoopStatement():
                return [node.body]
            case ast.CaseStatement():
                return [node.expr, *(item.stmt for item in node.items), node.defaultCase]
            case ast.ConditionalStatement():
                always = node.ifFalse is None and _follows_dont_cares(node.syntax)
                return self._choice(node.conditions[0].expr, node.ifTrue, node.ifFalse, always)
            case ast.ExpressionStatement() if not self._is_default(node):
                self._add(node, "", "dropped assignment")
        return None

    def _is_default(self, statement: Any) -> bool:
        """Without one of the plain assignments at the top of always_comb, there is a latch."""
        around = statement.syntax.parent
        while around.kind.name == "SequentialBlockStatement":
            around = around.parent
        return bool(around.kind.name == "AlwaysCombBlock" and not statement.expr.isCompound)

    def _choice(
        self, condition: Any, if_true: Any, if_false: Any, always: bool = False
    ) -> list[Any]:
        """With `always`, synthesis takes the condition for true, so that is no mutant."""
        if (value := self._constant(condition)) is not None:
            return [if_true if value.isTrue() else if_false]
        text = self._text(condition)
        self._add(condition, f"!{self._operand(condition)}", "inverted condition")
        for stuck in ["1'b0"] if always else ["1'b0", "1'b1"]:
            skips_reset = _RESET.fullmatch(text) and (stuck == "1'b1") == (text == "rst_ni")
            self._add(condition, stuck, "dropped reset" if skips_reset else "stuck condition")
        return [condition, if_true, if_false]

    def _expression(self, node: Any) -> list[Any] | None:
        constant = self._constant(node) is not None
        if node.syntax is None:  # As the inner one of two selects has none.
            selects = isinstance(node, ast.ElementSelectExpression)
            return ([] if constant else self._index(node)) if selects else None
        if constant and not self._text(node).startswith("'{"):
            self._off_by_one(node)
            return []
        match node:
            case ast.ConditionalExpression() if self._alike(node.left, node.right):
                return []  # With these parameters it chooses nothing.
            case ast.ConditionalExpression():
                return self._choice(node.conditions[0].expr, node.left, node.right)
            case ast.BinaryExpression() if hasattr(_bare(node), "operatorToken"):
                self._binary(node, _bare(node).operatorToken.rawText)
            case ast.UnaryExpression():
                sign = _bare(node).operatorToken.rawText
                if sign in "~-" or (sign == "!" and node.operand.type.bitWidth == 1):
                    self._add(node, self._operand(node.operand), "dropped negation")
            case ast.ElementSelectExpression():
                return self._index(node)
            case ast.RangeSelectExpression():
                moves = self._constant(node.left) is None
                return [node.value, *[node.left] * moves]
            case ast.InsideExpression():
                return [node.left]
            case ast.ReplicationExpression():
                return [node.concat]
            case ast.ReplicatedAssignmentPatternExpression():
                return []
            case ast.CallExpression() if not node.isSystemCall:
                function: Any = node.subroutine
                if function not in self.functions:
                    self.functions.add(function)
                    self._walk(function.body)
        return None

    def _alike(self, one: Any, other: Any) -> bool:
        """Tell whether both select the same, as `a[Contexts-1]` and `a[0]` may."""
        if not all(isinstance(node, ast.ElementSelectExpression) for node in (one, other)):
            return self._text(one) == self._text(other)
        indices = [self._constant(node.selector) for node in (one, other)]
        same = self._text(one.selector) == self._text(other.selector)
        if all(index is not None for index in indices):
            same |= int(indices[0].value) == int(indices[1].value)
        return same and self._alike(one.value, other.value)

    def _binary(self, node: Any, sign: str) -> None:
        if other := (_SWAPPED | _BOUNDARY).get(sign):
            wrong = f"{self._text(node.left)} {other} {self._text(node.right)}"
            if sign not in _SAME_PRECEDENCE:
                wrong = f"({self._operand(node.left)} {other} {self._operand(node.right)})"
            self._add(node, wrong, "boundary" if sign in _BOUNDARY else "swapped operator")
        pairs = [(node.left, node.right)] * (sign in (*_DROPS_EITHER, "-"))
        for kept, lost in pairs + [(node.right, node.left)] * (sign in _DROPS_EITHER):
            if len(sign) == 1 or (kept.type.bitWidth == 1 and self._constant(lost) is None):
                kind = "dropped reset" if _RESET.fullmatch(self._text(lost)) else "dropped operand"
                self._add(node, self._operand(kept), kind)

    def _index(self, node: Any) -> list[Any]:
        span, value = node.value.type.fixedRange, self._constant(node.selector)
        wrong = f"{self._operand(node.selector)} ^ 1'b1"
        self._add(node.selector, wrong, "wrong index")
        if span.width == 1 or not (value is None or span.containsPoint(int(value.value) ^ 1)):
            self.out_of_range.add((*(self._place(node.selector, bare=True) or ()), wrong))
        return [node.value, *[node.selector] * (value is None and span.width > 1)]

    def _off_by_one(self, node: Any) -> None:
        text, symbol = self._text(node), getattr(node, "symbol", None)
        if text == "'x":
            return
        if isinstance(symbol, ast.EnumValueSymbol):
            values: Any = symbol.type.canonicalType
            names = [value.name for value in values]
            self._add(node, names[names.index(symbol.name) - 1], "wrong constant")
        elif match := _LITERAL.fullmatch(text):
            size, base, digits = match.groups()
            value = int(digits, {"b": 2, "h": 16}.get(base, 10)) + 1
            wrong = f"{size}'d{value % (1 << int(size))}" if size else str(value)
            self._add(node, wrong, "off by one")
        elif text in ("'0", "'1"):
            file, start, _ = self._place(node) or ("", 0, 0)
            if not self.sources[file][:start].rstrip().endswith("default:"):  # It may be an enum.
                self._add(node, "'1" if text == "'0" else "'0", "wrong constant")
        elif node.type.isIntegral and not node.type.isEnum:
            # Its width and its sign have to stay, or the switch would change the design.
            signed = "+ 1" if node.type.bitWidth >= 32 else "- 1'sb1"
            more = signed if node.type.isSigned else "+ 1'b1"
            self._add(node, f"({self._operand(node)} {more})", "off by one")

    def _constant(self, node: Any) -> Any:
        value = node.eval(ast.EvalContext(self.root))
        return None if value.value is None else value

    def _place(self, node: Any, bare: bool = False) -> tuple[str, int, int] | None:
        """Return None for what is not written out in a file. `bare` leaves out its brackets."""
        while node.syntax is None and isinstance(node, ast.ConversionExpression):
            node = node.operand
        if node.syntax is None or not self.design.span(node.syntax):
            return None
        return self.design.span(_bare(node) if bare else node.syntax)

    def _text(self, node: Any) -> str:
        place = self._place(node)
        return one_line(self.sources[place[0]][place[1] : place[2]]) if place else "unused_"

    def _operand(self, node: Any) -> str:
        """Return its text in a form that any operator can take."""
        flat = text = self._text(node)
        while (shorter := re.sub(r"\([^()]*\)|\[[^][]*\]|\{[^{}]*\}", "", flat)) != flat:
            flat = shorter
        return text if re.fullmatch(r"[\w$'.:]*", flat) else f"({text})"

    def _add(self, node: Any, wrong: str, kind: str) -> None:
        if place := self._place(node, bare=True):
            self.mutants.setdefault((*place, wrong), Mutant(*place, wrong, kind))


def _follows_dont_cares(statement: Any) -> bool:
    """Tell whether the rest of its always_comb only declares variables and assigns 'x."""
    block = statement.parent
    if block.parent.kind.name != "AlwaysCombBlock":
        return False
    *before, last = (item for item in block.items if item.kind.name != "DataDeclaration")
    unknown = (_DONT_CARE.search(str(item)) for item in before)
    return bool(before) and last.sourceRange.start == statement.sourceRange.start and all(unknown)


def _bare(node: Any) -> Any:
    syntax = node.syntax
    while syntax.kind.name == "ParenthesizedExpression":
        syntax = syntax.expression
    return syntax
