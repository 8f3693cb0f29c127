"""`polardv trace`: one frame's nodes, surviving paths and metrics, expected beside observed."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from polar_flow import asked, asked_frames, out_folder
from polar_flow.build import Build
from polar_flow.trace import picture, table
from polar_flow.trace.sides import observed, predicted
from polar_model.decoder import has_trace
from polar_model.errors import InputError
from polar_tb.catalogue import load_top
from polar_tb.native.harness import Harness
from polar_tb.outcome import Failure


def main(args: Namespace) -> int:
    top = load_top(args.top)
    model = top.model(top.settings(args.parameters))
    if not has_trace(model):
        raise InputError(f"{top.name} has no trace port, so there are no nodes to show")
    asked.check_engine(args)
    transfers = asked_frames.transfers(args, model, args.frame + 1)
    if args.frame >= len(transfers):
        raise InputError(f"FRAME={args.frame}, but the frames are 0 to {len(transfers) - 1}")
    transfer = transfers[args.frame]
    transfer = transfer.numbered(transfer.frame_id or 0)
    out = out_folder.start(Path(args.out or f"out/trace-{top.name}"), "trace.txt", "trace.png")

    seen = failure = None
    if args.engine == "rtl":
        program = Build.chosen(top, args.parameters, asked.rtl(args)).ensure() / "native"
        with Harness(program, model) as harness:
            [verdict] = harness.check([transfer])
            if isinstance(verdict, Failure):
                failure = replace(verdict, frame=args.frame)
            if not failure or failure.field != "run":
                seen = next(harness.run([transfer]))
    sides = [predicted(model, transfer, seen), *([observed(model, seen)] if seen else [])]

    title = f"{top.name}, frame {args.frame} ({transfer})"
    lines = [title, *table.lines(model, sides, failure)]
    if args.engine == "rtl":
        lines.append(f"FAIL {failure}" if failure else "PASS: the RTL equals the model")
    (out / "trace.txt").write_text("\n".join(lines) + "\n")
    picture.draw(out / "trace.png", title, model, sides, failure)
    print(*lines, f"picture: {out / 'trace.png'}", sep="\n")
    return 1 if failure else 0
