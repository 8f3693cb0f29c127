"""`polardv export`: stimulus and expected results as `$readmemh` files, for another simulator."""

from collections.abc import Iterable
from pathlib import Path

from polar_flow.flows.frame_source import FrameSource
from polar_flow.tools import Build
from polar_flow.util import out_folder
from polar_model.decoding import host
from polar_model.decoding.decoder import has_trace
from polar_model.errors import InputError
from polar_model.protocol import packets
from polar_tb.dut import Dut, file_list
from polar_tb.seq_lib import Frame

FORMAT = 1
FRAMES, MOST_FRAMES = 100, 10_000
_MARK = "// Written by polardv export"
_BENCH, _SIZES = Path(__file__).with_name("export_tb.sv"), "sizes.svh"


def run(dut: Dut, source: FrameSource, seed: int, out: Path) -> None:
    build, model = Build.of(dut), dut.model
    if out.is_dir() and any(out.glob("[!.]*")) and not _is_ours(out / _SIZES):
        raise InputError(
            f"{out} holds other files; set OUT to a new folder, or to that of an earlier export"
        )
    if (source.frames or 0) > MOST_FRAMES:
        raise InputError(f"FRAMES={source.frames} is too many: the maximum is {MOST_FRAMES}")
    found = source.take(model, source.frames or FRAMES, seed)
    ids = (n % (1 << 16) if one.frame_id is None else one.frame_id for n, one in enumerate(found))
    frames = [*map(Frame.numbered, found, ids)]
    due = [model.predict(one.config, one.llrs) for one in frames]

    llr_bytes = model.n_max if dut.spec.one_code else packets.LLRS_A_BEAT
    res_bytes = len(due[0].result) if dut.spec.one_code else packets.WORD_BYTES
    words = {
        "cfg": _beats((one.config for one in frames), host.config_beat(model)),
        "llr": _beats((one.llrs for one in frames), llr_bytes),
        "res": _beats((one.result for one in due), res_bytes),
        "cycles": [f"{one.cycles:08x}" for one in due],
    }
    sizes = {"Frames": len(due), "LlrBits": 8 * llr_bytes, "ResBits": 8 * res_bytes}
    sizes["CfgBits"] = 8 * host.config_beat(model)
    sizes |= {f"{port.title()}Beats": len(words[port]) for port in ("cfg", "llr", "res")}
    if has_trace(model):
        words["trace"] = [record.tobytes()[::-1].hex() for one in due for record in one.trace]
        sizes |= {"TraceBits": 8 * model.trace_type.itemsize, "Records": len(words["trace"])}

    overrides = ", ".join(f".{name}({value})" for name, value in build.config.parameters.items())
    texts = {
        _SIZES: [
            f"`define DECODER {build.config.module}{f' #({overrides})' * bool(overrides)}",
            *(f"localparam int {name} = {value};" for name, value in sizes.items()),
        ],
        **{f"{name}.hex": lines for name, lines in words.items()},
        "files.f": [
            *(file_list.define(name, value) for name, value in build.defines.items()),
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


def _is_ours(sizes: Path) -> bool:
    return sizes.is_file() and sizes.read_bytes().startswith(_MARK.encode())


def _beats(sent: Iterable[bytes], size: int) -> list[str]:
    """Return a line for each beat: `tlast`, then `tdata`."""
    rests = (packet[at:] for packet in sent for at in range(0, len(packet), size))
    return [f"{len(rest) <= size:d}_{rest[:size][::-1].hex()}" for rest in rests]
