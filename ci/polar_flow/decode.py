"""`polardv decode`: received LLRs to payloads, by the golden model or by the RTL."""

from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from polar_flow.console import say
from polar_model import ports
from polar_model.decoder import Decoder
from polar_model.errors import InputError
from polar_model.frames import Frame, bit_string, frame_line, read_frames
from polar_tb import paths
from polar_tb.native.harness import Harness
from polar_tb.outcome import Mismatch
from polar_tb.tops import load_top
from polar_tb.transfer import Transfer, from_frame


def main(args: Namespace) -> int:
    top = load_top(args.top)
    settings = top.settings(args.parameters)
    model = top.model(settings)
    if args.rtl and args.engine != "rtl":
        raise InputError("--rtl needs --engine rtl")
    frames = read_frames(args.file, lambda frame: _received(frame, model, args.scale))

    transfers = [transfer for segments in frames for transfer in segments]
    if args.engine == "model":
        predictions = (model.predict(transfer.config, transfer.llrs) for transfer in transfers)
        _print(frames, ((prediction.result, prediction.cycles) for prediction in predictions))
        return 0

    from polar_flow.build import Build

    program = Build(top, top.design(settings), Path(args.rtl or paths.RTL)).ensure() / "native"
    with Harness(program, model) as harness:
        try:
            entries = harness.passing(transfers, batch=1)  # Alone, as `cycles` is defined.
            _print(frames, ((entry.result.data, entry.cycles) for entry in entries if entry.result))
        except Mismatch as failure:
            say(f"FAIL: the RTL differs from the model: {failure}")
            return 1
    return 0


def _received(frame: Frame, model: Decoder, scale: float | None) -> list[Transfer]:
    if frame.has("quantised"):
        raise InputError("this line holds a decoder's own input; run it with `sim --vectors`")
    return from_frame(frame, model, scale)


def _print(frames: list[list[Transfer]], answers: Iterator[tuple[bytes, int]]) -> None:
    """`answers` gives the result packet and the cycles of each segment in turn."""
    for transfers in frames:
        packets, cycles = zip(*islice(answers, len(transfers)), strict=True)
        headers, parts = zip(*map(ports.unpack_result, packets), strict=True)
        nr, rnti = transfers[0].nr, transfers[0].rnti
        assert nr
        payload, crc_ok = bit_string(nr.join(parts)), all(header["crc_ok"] for header in headers)
        print(frame_line(nr, rnti, payload=payload, crc_ok=crc_ok, cycles=sum(cycles)))
