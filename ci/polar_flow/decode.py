"""`polardv decode`: received LLRs to payloads, by the golden model or by the RTL."""

from argparse import Namespace
from collections.abc import Iterator
from functools import cache
from itertools import groupby, islice
from operator import itemgetter

from polar_flow import asked, asked_frames
from polar_model import ports
from polar_model.decoder import Decoder
from polar_model.errors import InputError
from polar_model.frames import Frame, bit_string, frame_line
from polar_tb.catalogue import load_top
from polar_tb.native.harness import Harness
from polar_tb.transfer import Transfer, from_frame

_Chosen = tuple[tuple[str, str], ...]  # The parameters of one build.


def main(args: Namespace) -> int:
    top = load_top(args.top)
    asked.check_engine(args)

    @cache
    def model(chosen: _Chosen) -> Decoder:
        return top.model(top.settings(dict(chosen)))

    given = tuple(args.parameters.items())
    top.settings(args.parameters)
    by_frame = top.one_code and not {*top.code_parameters} & {*args.parameters}

    def received(frame: Frame) -> tuple[_Chosen, list[Transfer]]:
        """A decoder of one code is built for each frame's, unless its parameters name one."""
        if frame.has("quantised"):
            raise InputError("this line holds a decoder's own input; run it with `sim --vectors`")
        nr = frame.config
        chosen = given + (("LINK", nr.link), ("A", str(nr.a)), ("G", str(nr.g))) * by_frame
        return chosen, from_frame(frame, model(chosen), args.scale)

    def by_model(chosen: _Chosen, transfers: list[Transfer]) -> Iterator[tuple[bytes, int]]:
        predictions = (model(chosen).predict(one.config, one.llrs) for one in transfers)
        return ((prediction.result, prediction.cycles) for prediction in predictions)

    def by_rtl(chosen: _Chosen, transfers: list[Transfer]) -> Iterator[tuple[bytes, int]]:
        from polar_flow.build import Build

        build = Build.chosen(top, dict(chosen), asked.rtl(args))
        with Harness(build.ensure() / "native", model(chosen)) as harness:
            entries = harness.passing(transfers, batch=1)  # Alone, as `cycles` is defined.
            yield from ((entry.result.data, entry.cycles) for entry in entries if entry.result)

    engine = by_rtl if args.engine == "rtl" else by_model
    passed = 0
    for chosen, run in groupby(asked_frames.read(args.file, args, received), itemgetter(0)):
        frames = [segments for _, segments in run]
        passed += _print(frames, engine(chosen, [one for segments in frames for one in segments]))
    if not passed:
        asked_frames.suggest_the_other_sign(args)
    return 0


def _print(frames: list[list[Transfer]], answers: Iterator[tuple[bytes, int]]) -> int:
    """`answers` gives each segment's result packet and cycles. Return how many frames pass."""
    passed = 0
    for transfers in frames:
        packets, cycles = zip(*islice(answers, len(transfers)), strict=True)
        headers, parts = zip(*map(ports.unpack_result, packets), strict=True)
        nr, rnti = transfers[0].nr, transfers[0].rnti
        assert nr
        payload, crc_ok = bit_string(nr.join(parts)), all(header["crc_ok"] for header in headers)
        print(frame_line(nr, rnti, payload=payload, crc_ok=crc_ok, cycles=sum(cycles)))
        passed += crc_ok
    return passed
