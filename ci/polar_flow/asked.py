"""What the options that many commands share come to."""

from argparse import Namespace
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from polar_model.errors import InputError
from polar_tb import paths
from polar_tb.catalogue import load_top, top_names
from polar_tb.tops import Top

if TYPE_CHECKING:
    from polar_model.decoder import Decoder
    from polar_model.frames import Frame
    from polar_tb.transfer import Transfer

_Item = TypeVar("_Item")


def tops(args: Namespace) -> list[Top]:
    return [load_top(name) for name in ([args.top] if args.top else top_names())]


def rtl(args: Namespace) -> Path:
    return Path(vars(args).get("rtl") or paths.RTL).absolute()


def frames(path: str, args: Namespace, convert: Callable[["Frame"], _Item]) -> list[_Item]:
    """Read a file of frames or of LLRs alone, with what the options say of it."""
    from polar_model import received
    from polar_model.frames import converted
    from polar_model.text import name_of

    given = received.Given(args.link, args.a, args.g, args.rnti, args.positive)
    return converted(received.read_records(path, given), name_of(path), convert)


def transfers(args: Namespace, model: "Decoder", count: int) -> list["Transfer"]:
    """Return the frames of FILE, or else `count` random ones. Each segment is a transfer."""
    from polar_model import channel
    from polar_tb.stimulus import Stimulus
    from polar_tb.transfer import from_frame

    if args.file:
        if args.snr is not None or vars(args).get("frames"):
            raise InputError("FILE gives the frames, so SNR and FRAMES do not apply")
        found = frames(args.file, args, lambda frame: from_frame(frame, model, args.scale))
        return [transfer for segments in found for transfer in segments]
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
