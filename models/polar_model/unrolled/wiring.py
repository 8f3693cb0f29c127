"""Unrolls a pruned tree into kernels (section III), each after those that it reads."""

from dataclasses import dataclass
from itertools import product
from math import prod

from polar_model.code import PolarCode
from polar_model.unrolled import candidates
from polar_model.unrolled.netlist import Kernel, OfStage, Source, Table, Wire, wires_of
from polar_model.unrolled.syndrome import Syndrome
from polar_model.unrolled.tree import Kind, Node

ZERO = "'0"
_BEST = "pm_t'(0)"  # The first metric of a sorted list.
_LIVE = OfStage("live")

_Picks = tuple[tuple[int, int], ...]  # Each candidate's parent, and its flips or its repeated bit.
_Sizes = dict[str, int | str | Table]  # A kernel's parameters.


@dataclass(frozen=True)
class Probe:
    """What the trace port reads of one node, by the ports of `unrolled_trace`."""

    node: Node
    sources: dict[str, Source]


@dataclass(frozen=True)
class _Decided:
    """What a subtree hands up."""

    sums: Source
    origin: Source  # For each path that leaves, the slot in which it entered.


def index_bits(count: int) -> int:
    return max(count - 1, 1).bit_length()


def _parents(picks: _Picks) -> Table:
    return Table(4, [parent for parent, _ in picks])


class Wiring:
    """`channel` enters the first of `kernels`, and the last of them gives the result."""

    def __init__(self, code: PolarCode, nodes: tuple[Node, ...], llr_w: int, pm_w: int) -> None:
        self.code, self.syndromes = code, Syndrome.of(code)
        self.widths = {"llr_t": llr_w, "pm_t": pm_w, "logic": 1, "result_t": 64}
        self.width = max(self.syndromes.width, 1)
        self.kernels: list[Kernel] = []
        self.probes: list[Probe] = []
        self.channel = self._wire("channel", "llr_t", 1, code.n)

        # The list as it stands between two nodes.
        self._waiting, self._paths, self._ordered = list(nodes), 1, True
        self._pm: Source = ZERO
        self._syndrome: Source = Table(self.width, [self.syndromes.start])
        self._select(self._subtree(0, code.n, self.channel).sums)

    def _wire(self, name: str, element: str, *shape: int) -> Wire:
        return Wire(name, element, shape, self.widths[element] * prod(shape))

    def _add(self, module: str, place: str, parameters: _Sizes, **ports: Source) -> None:
        inputs = {name: source for name, source in ports.items() if not name.endswith("_o")}
        outputs = {n: w for n, w in ports.items() if n not in inputs and isinstance(w, Wire)}
        self.kernels.append(Kernel(module, f"u_{module}_{place}", parameters, inputs, outputs))

    def _holds_a_node(self, end: int) -> bool:
        return bool(self._waiting) and self._waiting[0].position < end

    def _unmoved(self) -> Source:
        return Table(index_bits(self._paths), range(self._paths))

    def _subtree(self, position: int, size: int, llr: Wire) -> _Decided:
        if self._waiting[0].size == size:
            decided = self._leaf(self._waiting.pop(0), llr)
        else:
            decided = self._branch(position, size, llr)
        if self.probes[-1].node.span == size:
            self.probes[-1].sources["combined_i"] = decided.sums
        return decided

    def _branch(self, position: int, size: int, llr: Wire) -> _Decided:
        half, before = size // 2, self._paths
        place, middle = f"{position}_{size}", position + half
        left = _Decided(ZERO, self._unmoved())
        if self._holds_a_node(middle):
            child = self._wire(f"llr_{position}_{half}", "llr_t", before, half)
            self._add("f", place, {"Paths": before, "Half": half}, llr_i=llr, llr_o=child)
            left = self._subtree(position, half, child)

        between, right = self._paths, _Decided(ZERO, self._unmoved())
        if self._holds_a_node(middle + half):
            child = self._wire(f"llr_{middle}_{half}", "llr_t", between, half)
            sizes: _Sizes = {"Before": before, "Paths": between, "Half": half}
            inputs = {"llr_i": llr, "origin_i": left.origin, "left_i": left.sums}
            self._add("g", place, sizes, **inputs, llr_o=child)
            right = self._subtree(middle, half, child)

        if not wires_of((left.sums, left.origin, right.sums, right.origin)):  # Both are Rate-0.
            return _Decided(ZERO, self._unmoved())
        sums, origin = self._sums_and_origin(place, size, before, self._paths)
        sizes = {"Before": before, "Middle": between, "Paths": self._paths, "Half": half}
        inputs = {"left_i": left.sums, "left_origin_i": left.origin}
        inputs |= {"right_i": right.sums, "right_origin_i": right.origin}
        self._add("h", place, sizes, **inputs, sums_o=sums, origin_o=origin)
        return _Decided(sums, origin if before > 1 else ZERO)

    def _sums_and_origin(self, place: str, size: int, before: int, paths: int) -> tuple[Wire, Wire]:
        sums = self._wire(f"sums_{place}", "logic", paths, size)
        return sums, self._wire(f"origin_{place}", "logic", paths, index_bits(before))

    def _leaf(self, node: Node, llr: Wire) -> _Decided:
        place, entry, origin = f"{node.position}_{node.size}", self._pm, self._unmoved()
        picks = self._picks(node)
        # In a sorted list that enters a Rate-1 node, the first path stays first and pays nothing.
        lead = int(node.kind == Kind.R1 and self._ordered and len(picks) > 2)
        pm, sums = self._candidates(node, llr, picks, lead)
        if node.sorts and len(picks) > 1:
            best = self._wire(f"best_{place}", "pm_t", node.paths - lead)
            words, slots = self._sums_and_origin(place, node.size, node.before, node.paths)
            sizes: _Sizes = {"Before": node.before, "Count": len(picks), "Paths": node.paths}
            sizes |= {"Lead": lead, "Size": node.size, "Parents": _parents(picks)}
            ports: dict[str, Source] = {"clk_i": "clk_i", "rst_ni": "rst_ni", "en_i": _LIVE}
            ports |= {"pm_i": pm, "sums_i": sums, "pm_o": best, "sums_o": words, "origin_o": slots}
            self._add("sorter", place, sizes, **ports)
            pm, sums = (best, _BEST) if lead else best, words
            origin = slots if node.before > 1 else ZERO
        self._paths, self._ordered, self._pm = node.paths, node.sorts, pm
        if node.sorts:
            self._check(node, place, origin, sums)
            if not lead:
                self._normalise(place)
        sources = {"llr_i": llr, "entry_pm_i": entry, "pm_i": pm, "origin_i": origin}
        self.probes.append(Probe(node, sources | {"sums_i": sums, "syndrome_i": self._syndrome}))
        return _Decided(sums, origin)

    def _picks(self, node: Node) -> _Picks:
        if node.kind not in (Kind.R1, Kind.SPC):
            return tuple(product(range(node.before), range(1 + (node.kind == Kind.REP))))
        splits = min(node.paths - 1, node.size - (node.kind == Kind.SPC))
        ordered = self._ordered and node.kind == Kind.R1
        return candidates.flips(splits, node.before, node.paths, ordered)

    def _candidates(self, node: Node, llr: Wire, picks: _Picks, lead: int) -> tuple[Source, Source]:
        """Return their metrics and their partial sums."""
        place = f"{node.position}_{node.size}"
        if node.kind == Kind.R1 and node.before == node.paths == 1:
            hard = self._wire(f"sums_{place}", "logic", 1, node.size)
            self._add("hard", place, {"Size": node.size}, llr_i=llr, sums_o=hard)
            return ZERO, hard

        pm = self._wire(f"metrics_{place}", "pm_t", len(picks) - lead)
        words = self._wire(f"words_{place}", "logic", len(picks), node.size)
        ports: dict[str, Source] = {"llr_i": llr, "pm_i": self._pm, "pm_o": pm}
        sizes: _Sizes = {"Paths": node.before, "Size": node.size}
        if node.kind in (Kind.R0, Kind.REP):
            self._add("rep" if node.kind else "rate0", place, sizes, en_i=_LIVE, **ports)
            return pm, Table(node.size, [bit * (2**node.size - 1) for _, bit in picks])
        if node.kind == Kind.PC:
            tap = self.syndromes.checks[node.position]
            sizes = {"Paths": node.before, "Width": self.width, "Tap": tap}
            self._add("parity", place, sizes, syndrome_i=self._syndrome, **ports, sums_o=words)
        else:
            checked = int(node.kind == Kind.SPC)
            flips = [word << checked for _, word in picks]
            sizes |= {"Checked": f"1'b{checked}", "Weak": max(*flips, 1).bit_length()}
            sizes |= {"Count": len(picks), "Lead": lead, "Parents": _parents(picks)}
            sizes["Flips"] = Table(8, flips)
            self._add("rate1_spc", place, sizes, en_i=_LIVE, **ports, sums_o=words)
        return pm, words

    def _normalise(self, place: str) -> None:
        if self._paths == 1:
            self._pm = ZERO
            return
        rest = self._wire(f"pm_{place}", "pm_t", self._paths - 1)
        self._add("normalise", place, {"Paths": self._paths}, pm_i=self._pm, pm_o=rest)
        self._pm = rest, _BEST

    def _check(self, node: Node, place: str, origin: Source, sums: Source) -> None:
        if not self.syndromes.width:
            self._syndrome = ZERO
            return
        syndrome = self._wire(f"syndrome_{place}", "logic", node.paths, self.width)
        taps = Table(node.size, self.syndromes.taps(node.position, node.size))
        sizes: _Sizes = {"Before": node.before, "Paths": node.paths, "Size": node.size}
        sizes |= {"Width": self.width, "Taps": taps}
        inputs = {"syndrome_i": self._syndrome, "origin_i": origin, "sums_i": sums}
        self._add("crc", place, sizes, **inputs, syndrome_o=syndrome)
        self._syndrome = syndrome

    def _select(self, sums: Source) -> None:
        code, payload = self.code, self.code.payload_bits
        leaves = Table(10, self.syndromes.message_leaves[:payload].tolist())
        sizes: _Sizes = {"Paths": self._paths, "N": code.n, "Width": self.width}
        sizes |= {"CrcW": code.check.crc.length, "Masked": f"1'b{code.check.masked:d}"}
        sizes |= {"Payload": payload, "Leaves": leaves}
        inputs = {"tag_i": OfStage("tag"), "pm_i": self._pm, "syndrome_i": self._syndrome}
        result, bits = self._wire("result", "result_t"), self._wire("payload", "logic", payload)
        self._add("select", "result", sizes, **inputs, sums_i=sums, result_o=result, payload_o=bits)
