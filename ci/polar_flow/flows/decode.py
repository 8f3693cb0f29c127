"""`polardv decode`: received LLRs to payloads, by the golden model or by the RTL."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import groupby, islice
from pathlib import Path
from typing import NamedTuple, cast

import numpy as np

from polar_flow.flows.frame_source import FrameSource
from polar_flow.run import replay
from polar_flow.tools import harness_of
from polar_model.code import RNTI_BITS
from polar_model.decoding.decoder import Decoder
from polar_model.errors import InputError
from polar_model.formats.frames import FrameRecord, frame_line, payload_keys
from polar_model.nr.config import NrConfig
from polar_model.nr.plain import Config, PlainConfig
from polar_model.nr.scrambling import Scrambling
from polar_model.protocol import packets
from polar_model.util.names import ANY_RNTI
from polar_tb.core.frame import frames_of_line
from polar_tb.dut import Dut
from polar_tb.seq_lib import Frame

_Chosen = tuple[tuple[str, str], ...]  # The parameters that name the code of one build.
_AT_ONCE = 256  # Lines that are unpacked together.


class _Setting(NamedTuple):
    """All of a line but its LLRs. Like lines share one, so that a long file stays small."""

    chosen: _Chosen
    config: Config
    rnti: int
    scrambling: Scrambling | None
    packet: bytes
    whole: bool  # The decoder takes both segments as one frame.

    @property
    def parts(self) -> int:
        return 1 if self.whole else self.config.segments

    def frames(self, llrs: bytes) -> list[Frame]:
        n, nr = len(llrs) // self.parts, self.config if isinstance(self.config, NrConfig) else None
        pieces = (llrs[at : at + n] for at in range(0, len(llrs), n))
        return [Frame(self.packet, part, nr, self.rnti, whole=self.whole) for part in pieces]


_Line = tuple[_Setting, bytes]
_Answer = tuple[bytes, int]  # A segment's result packet and cycles.


def run(dut: Dut, source: FrameSource, on_rtl: bool, out: Path = Path("out")) -> None:
    """A frame on which the RTL differs from the model is saved under `out`."""

    @cache
    def model(chosen: _Chosen) -> Decoder:
        return cast(Decoder, dut.changed(**dict(chosen)).model)

    model(())  # Refuses an illegal parameter before the file is read.
    if (searches := source.rnti == ANY_RNTI) and on_rtl:
        raise InputError("--rnti any needs --engine model, since the RTL checks only one RNTI")
    by_frame = dut.spec.one_code and not {*dut.spec.rtl.code_parameters} & {*dut.chosen}
    settings: dict[_Setting, _Setting] = {}

    def received(line: FrameRecord, plain: PlainConfig | None) -> _Line:
        """A decoder of one code is built for each frame's, unless its parameters name one."""
        if line.has("quantised"):
            raise InputError(
                "this line holds quantised LLRs for a decoder's port, not received ones; "
                "run it with `sim --vectors`"
            )
        config, chosen = plain or line.config, cast(_Chosen, ())
        if by_frame and isinstance(config, NrConfig):
            chosen = ("LINK", config.link), ("A", str(config.a)), ("G", str(config.g))
        first, *_ = frames = frames_of_line(line, model(chosen), source.scale, plain)
        setting = _Setting(chosen, config, first.rnti, line.scrambling, first.config, first.whole)
        return settings.setdefault(setting, setting), b"".join(one.llrs for one in frames)

    def by_model(chosen: _Chosen, lines: Iterable[_Line]) -> Iterator[bool]:
        for setting, llrs in lines:
            if is_open := searches and getattr(setting.config, "link", None) == "dl":
                setting = _with_fitting_rnti(model(chosen), setting, llrs)
            due = [model(chosen).predict(one.config, one.llrs) for one in setting.frames(llrs)]
            yield _print(setting, [(one.result, one.cycles) for one in due], is_open)

    def by_rtl(chosen: _Chosen, lines: Iterable[_Line]) -> Iterator[bool]:
        built = dut.changed(**dict(chosen))
        with replay.saving(built, "decode", 1, out), harness_of(built) as harness:
            while some := [*islice(lines, _AT_ONCE)]:
                frames = [one for setting, llrs in some for one in setting.frames(llrs)]
                entries = harness.passing(frames, batch=1)  # Alone, as `cycles` is defined.
                answers = ((one.result.data, one.cycles) for one in entries if one.result)
                for setting, _ in some:
                    yield _print(setting, islice(answers, setting.parts), False)

    lines, inspection = source.read(received, None if by_frame else model(()))
    builds = groupby(lines, lambda line: line[0].chosen)
    passed = sum(sum((by_rtl if on_rtl else by_model)(*build)) for build in builds)
    inspection.report(passed, len(lines))


def _with_fitting_rnti(model: Decoder, setting: _Setting, llrs: bytes) -> _Setting:
    """A list as long as the model's proposes the RNTIs, best path first, and the model decides."""
    from polar_model.sr_core.model import SrCore

    code, [frame] = setting.config.code, setting.frames(llrs)
    if setting.whole:  # It recovers the LLRs itself, and its trace shows them.
        llr = model.predict(frame.config, llrs).trace["recovered"].sum(axis=0)[: code.n] * 1.0
    else:
        llr = packets.unpack_llrs(llrs, code.n)
    info, metrics = SrCore(model.list_size, arithmetic=model.arithmetic).final_list(code, llr)
    paths = np.argsort(metrics, kind="stable")[: np.isfinite(metrics).sum()]
    for rnti in code.check.syndrome(info[paths]).tolist():
        if not rnti >> RNTI_BITS and model.decode(code, llr, rnti).crc_ok:
            return setting._replace(rnti=rnti, packet=packets.with_rnti(setting.packet, rnti))
    return setting


def _print(setting: _Setting, answers: Iterable[_Answer], rnti_is_open: bool) -> bool:
    """Return whether the frame passes."""
    results, cycles = zip(*answers, strict=True)
    headers, parts = zip(*map(packets.unpack_result, results), strict=True)
    crc_ok = all(header["crc_ok"] for header in headers)
    keys = payload_keys(
        parts[0] if setting.whole else setting.config.join(parts), setting.scrambling
    )
    keys |= {"rnti": None} if rnti_is_open and not crc_ok else {}
    print(frame_line(setting.config, setting.rnti, **keys, crc_ok=crc_ok, cycles=sum(cycles)))
    return crc_ok
