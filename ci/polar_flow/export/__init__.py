"""`polardv export`: stimulus and expected results as `$readmemh` files, for another simulator."""

from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from polar_flow import asked_frames, out_folder
from polar_flow.build import Build
from polar_model import ports
from polar_model.decoder import has_trace
from polar_model.errors import InputError
from polar_tb.catalogue import load_top

FORMAT = 1
FRAMES, MOST_FRAMES = 100, 10_000
_MARK = "// Written by polardv export"
_BENCH, _SIZES = Path(__file__).with_name("export_tb.sv"), "sizes.svh"


def main(args: Namespace) -> int:
    top = load_top(args.top)
    out, build = Path(args.out or f"out/export-{top.name}"), Build.chosen(top, args.parameters)
    if out.is_dir() and any(out.glob("[!.]*")) and not _is_ours(out / _SIZES):
        raise InputError(f"{out} holds other files; give OUT a new folder, or an exported one")
    if (args.frames or 0) > MOST_FRAMES:
        raise InputError(f"FRAMES={args.frames} is too many: the most is {MOST_FRAMES}")
    model = top.model(top.settings(args.parameters))
    found = asked_frames.transfers(args, model, args.frames or FRAMES)
    transfers = [
        one.numbered(index % (1 << 16) if one.frame_id is None else one.frame_id)
        for index, one in enumerate(found)
    ]
    due = [model.predict(one.config, one.llrs) for one in transfers]

    llr_bytes = model.n_max if top.one_code else ports.LLRS_A_BEAT
    res_bytes = len(due[0].result) if top.one_code else ports.WORD_BYTES
    words = {
        "cfg": _beats((one.config for one in transfers), ports.WORD_BYTES),
        "llr": _beats((one.llrs for one in transfers), llr_bytes),
        "res": _beats((one.result for one in due), res_bytes),
        "cycles": [f"{one.cycles:08x}" for one in due],
    }
    sizes = {"Frames": len(due), "LlrBits": 8 * llr_bytes, "ResBits": 8 * res_bytes}
    sizes |= {f"{port.title()}Beats": len(words[port]) for port in ("cfg", "llr", "res")}
    if has_trace(model):
        words["trace"] = [record.tobytes()[::-1].hex() for one in due for record in one.trace]
        sizes |= {"TraceBits": 8 * model.trace_type.itemsize, "Records": len(words["trace"])}

    overrides = ", ".join(f".{name}({value})" for name, value in build.design.parameters.items())
    texts = {
        _SIZES: [
            f"`define DECODER {build.design.module}{f' #({overrides})' * bool(overrides)}",
            *(f"localparam int {name} = {value};" for name, value in sizes.items()),
        ],
        **{f"{name}.hex": lines for name, lines in words.items()},
        "files.f": [
            *(f"+define+{name}={value}" for name, value in build.design.defines.items()),
            *("+incdir+" + folder for folder in (".", *(f"rtl/{f}" for f in build.folders))),
            *(f"rtl/{name}" for name in build.modules),
            _BENCH.name,
        ],
    }
    out_folder.start(out, "files.f", "trace.hex")  # The first is written last.
    for name, lines in texts.items():
        if name == "files.f":
            (out / _BENCH.name).write_bytes(_BENCH.read_bytes())
            build.copy_sources(out / "rtl")
        (out / name).write_text("\n".join([f"{_MARK}, format {FORMAT}: {build}", *lines, ""]))
    print(f"wrote {len(due)} frames to {out}; its top is {_BENCH.stem}, and files.f lists all")
    return 0


def _is_ours(sizes: Path) -> bool:
    return sizes.is_file() and sizes.read_bytes().startswith(_MARK.encode())


def _beats(packets: Iterable[bytes], size: int) -> list[str]:
    """Return a line for each beat: `tlast`, then `tdata`."""
    return [
        f"{at + size >= len(packet):d}_{packet[at : at + size][::-1].hex()}"
        for packet in packets
        for at in range(0, len(packet), size)
    ]
