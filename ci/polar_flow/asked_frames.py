"""The frames that a command is given: read from a file, or drawn at random."""

import json
from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from polar_flow.console import say
from polar_model.errors import InputError

if TYPE_CHECKING:
    from polar_model.decoder import Decoder
    from polar_model.frames import Frame
    from polar_tb.transfer import Transfer

_Item = TypeVar("_Item")


def read(path: str, args: Namespace, convert: Callable[["Frame"], _Item]) -> list[_Item]:
    """Read a file of frames or of LLRs alone, with what the options say of it."""
    from polar_model import received
    from polar_model.frames import converted
    from polar_model.text import name_of

    given = received.Given(args.link, args.a, args.g, args.rnti, args.positive)
    return converted(received.read_records(path, given), name_of(path), convert)


def checked(path: str, args: Namespace, model: "Decoder") -> list[tuple[str, list["Transfer"]]]:
    """Return each frame of a file as a line of JSON, and as its transfers."""
    from polar_model.ports import result_fields
    from polar_tb.transfer import from_frame

    def convert(frame: "Frame") -> tuple[str, list["Transfer"], bool]:
        segments = from_frame(frame, model, vars(args).get("scale"))
        return json.dumps(frame.record), segments, not frame.has("quantised")

    found = read(path, args, convert)
    received = [one for _, segments, has_llr in found if has_llr for one in segments]
    results = (model.predict(one.config, one.llrs).result for one in received)
    if received and not any(result_fields(result)["crc_ok"] for result in results):
        suggest_the_other_sign(args)
    return [(line, segments) for line, segments, _ in found]


def suggest_the_other_sign(args: Namespace) -> None:
    other = 1 - args.positive
    say(
        f"polardv: no frame passes its CRC. If a positive LLR means bit {other} in this file, give "
        f"--positive {other}. Else check the link, A, G and the RNTI"
    )


def transfers(args: Namespace, model: "Decoder", count: int) -> list["Transfer"]:
    """Return the frames of FILE, or else `count` random ones. Each segment is a transfer."""
    from polar_model import channel
    from polar_tb.stimulus import Stimulus

    if args.file:
        if args.snr is not None or vars(args).get("frames"):
            raise InputError("FILE gives the frames, so SNR and FRAMES do not apply")
        return [one for _, segments in checked(args.file, args, model) for one in segments]
    if args.rnti is not None or args.positive or args.scale:
        raise InputError("RNTI, POSITIVE and SCALE describe a FILE, and none is given")
    make, drawn = Stimulus(model, args.seed, "frames"), []
    for _ in range(count):
        code = make.any_code(args.link, args.a, args.g)
        if args.snr is None:
            drawn += make.noisy(code)
        else:
            drawn += make.at_snr(code, channel.esn0_db(args.snr, code.a, code.g))
    return drawn
