"""`polardv decode`: received LLRs to payloads, by the golden model or by the RTL."""

from argparse import Namespace
from collections.abc import Callable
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

_Engine = Callable[[Transfer, int], tuple[bytes, int]]  # Gives the result packet and the cycles.


def main(args: Namespace) -> int:
    top = load_top(args.top)
    settings = top.settings(args.parameters)
    model = top.model(settings)
    if args.rtl and args.engine != "rtl":
        raise InputError("--rtl needs --engine rtl")
    frames = read_frames(args.file, lambda frame: _received(frame, model, args.scale))

    if args.engine == "model":

        def predict(transfer: Transfer, index: int) -> tuple[bytes, int]:
            prediction = model.predict(transfer.config, transfer.llrs)
            return prediction.result, prediction.cycles

        _print(frames, predict)
        return 0

    from polar_flow.build import Build

    program = Build(top, top.design(settings), Path(args.rtl or paths.RTL)).ensure() / "native"
    with Harness(program, model) as harness:

        def simulate(transfer: Transfer, index: int) -> tuple[bytes, int]:
            seen, _ = harness.check(transfer, index)
            return seen.result or b"", seen.cycles

        try:
            _print(frames, simulate)
        except Mismatch as failure:
            say(f"FAIL: the RTL differs from the model: {failure}")
            return 1
    return 0


def _received(frame: Frame, model: Decoder, scale: float | None) -> list[Transfer]:
    if frame.has("quantised"):
        raise InputError("this line holds a decoder's own input; run it with `sim --vectors`")
    return from_frame(frame, model, scale)


def _print(frames: list[list[Transfer]], engine: _Engine) -> None:
    for index, transfers in enumerate(frames):
        packets, cycles = zip(*(engine(transfer, index) for transfer in transfers), strict=True)
        headers, parts = zip(*map(ports.unpack_result, packets), strict=True)
        nr, rnti = transfers[0].nr, transfers[0].rnti
        assert nr
        payload, crc_ok = bit_string(nr.join(parts)), all(header["crc_ok"] for header in headers)
        print(frame_line(nr, rnti, payload=payload, crc_ok=crc_ok, cycles=sum(cycles)))
