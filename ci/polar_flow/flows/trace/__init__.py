"""`polardv trace`: one frame's nodes, surviving paths and metrics, expected beside observed."""

from dataclasses import replace
from pathlib import Path

from polar_flow.flows.frame_source import FrameSource
from polar_flow.flows.trace import picture, table
from polar_flow.flows.trace.sides import observed, predicted
from polar_flow.tools import harness_of
from polar_flow.util import out_folder
from polar_model.decoding.decoder import has_trace
from polar_model.errors import InputError
from polar_tb.core.outcome import Failure
from polar_tb.dut import Dut


def run(dut: Dut, source: FrameSource, index: int, seed: int, on_rtl: bool, out: Path) -> bool:
    if not has_trace(model := dut.model):
        raise InputError(f"{dut.name} has no trace port, so there are no nodes to show")
    frames = source.take(model, index + 1, seed)
    if index >= len(frames):
        raise InputError(f"FRAME={index}, but the frames are 0 to {len(frames) - 1}")
    frame = frames[index]
    frame = frame.numbered(frame.frame_id or 0)
    out_folder.start(out, "trace.txt", "trace.png")

    seen = failure = None
    if on_rtl:
        with harness_of(dut) as harness:
            [verdict] = harness.check([frame])
            if isinstance(verdict, Failure):
                failure = replace(verdict, frame=index)
            if not failure or failure.field != "run":
                seen = next(harness.run([frame]))
    sides = [predicted(model, frame, seen), *([observed(model, seen)] if seen else [])]

    title = f"{dut.name}, frame {index} ({frame})"
    lines = [title, *table.lines(model, sides, failure)]
    if on_rtl:
        lines.append(f"FAIL {failure}" if failure else "PASS: the RTL equals the model")
    (out / "trace.txt").write_text("\n".join(lines) + "\n")
    picture.draw(out / "trace.png", title, model, sides, failure)
    print(*lines, f"picture: {out / 'trace.png'}", sep="\n")
    return not failure
