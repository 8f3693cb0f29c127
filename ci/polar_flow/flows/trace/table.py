"""A frame's trace as text: a row for each node."""

from collections.abc import Iterator

from polar_flow.flows.trace.sides import Side, differing, node_count
from polar_model.decoding.decoder import Decoder
from polar_model.formats.frames import bit_string
from polar_model.protocol import packets
from polar_tb.core.outcome import Failure

_SHOWN_BITS = 32


def lines(model: Decoder, sides: list[Side], failure: Failure | None) -> Iterator[str]:
    listed = sides[0].has("path_metric")
    what = "parent:metric of each slot" if listed else "first partial sums"
    rows = [["", "node", "cycle", "leaves", "kind", *(f"{side.name} {what}" for side in sides)]]
    rows[0] += ["differs in"] * (len(sides) > 1)
    for node in range(node_count(sides)):
        place = model.describe(next(s for s in sides if node < len(s.records)).records[node])
        first, size, fields = int(place["position"]), int(place["size"]), differing(sides, node)
        cycles = dict.fromkeys(str(side.cycles[node]) for side in sides if node < len(side.cycles))
        mark = ">" if failure and failure.node == node else "*" * bool(fields)
        cells = [_paths(side, node) if listed else _sums(side, node, size) for side in sides]
        row = [mark, str(node), "/".join(cycles), f"{first}..{first + size - 1}"]
        row += [str(place["kind"]), *cells]
        rows.append(row + [" ".join(fields)] * (len(sides) > 1))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
    for side in sides:
        yield f"{side.name} result: {_result(side.result)}"


def _paths(side: Side, node: int) -> str:
    cells = {one.slot: f"{one.parent}:{one.metric}" for one in side.survivors(node)}
    return " ".join(cells.get(slot, "-").ljust(5) for slot in range(max(cells, default=-1) + 1))


def _sums(side: Side, node: int, size: int) -> str:
    if node >= len(side.records) or not side.has("partial_sums"):
        return ""
    word = int.from_bytes(side.records[node]["partial_sums"].tobytes(), "little")
    return "".join(str(word >> bit & 1) for bit in range(min(size, _SHOWN_BITS)))


def _result(packet: bytes | None) -> str:
    if packet is None:
        return "none"
    fields, payload = packets.unpack_result(packet)
    if fields["status"]:
        return f"refused with status {fields['status']}"
    bits = bit_string(payload[:_SHOWN_BITS]) + "..." * (len(payload) > _SHOWN_BITS)
    verdict = "holds" if fields["crc_ok"] else "fails"
    return f"slot {fields['path']}, metric {fields['path_metric']}, CRC {verdict}, payload {bits}"
