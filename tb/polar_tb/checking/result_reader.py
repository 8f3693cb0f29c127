"""Makes a whole result packet of what a decoder gives that lacks some of its fields."""

from polar_model.crc import CRCS
from polar_model.protocol import packets


def completed(result: bytes, config: bytes, lacks: tuple[str, ...]) -> bytes:
    """The id and the length come from the configuration, the CRC holds, and the rest is 0."""
    if not lacks:
        return result
    header = packets.HEADER.unpack(packets.to_words(config)[0])
    refused = "status" not in lacks and packets.result_fields(result)["status"]
    length = 0 if refused else header["k"] - CRCS[header["crc"] % len(CRCS)].length
    known = {"frame": header["frame"], "length": max(length, 0), "crc_ok": int(not refused)}
    first = int.from_bytes(result[: packets.WORD_BYTES], "little")
    word = packets.RESULT.replace(first, **{name: known.get(name, 0) for name in lacks})
    return packets.from_words([word]) + result[packets.WORD_BYTES :]
