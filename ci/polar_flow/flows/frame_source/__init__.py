"""The frames that a command is given: read from a file, or drawn at random."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import TypeVar

from polar_flow.flows.code_choice import CodeChoice
from polar_flow.flows.frame_source.inspection import SAMPLE, Inspection
from polar_model.channel import Channel, esn0_db
from polar_model.decoding.decoder import Decoder, OneCode
from polar_model.errors import InputError
from polar_model.formats.frames import FrameRecord, converted
from polar_model.formats.received import Given, read_records
from polar_model.formats.text import name_of
from polar_model.nr.plain import PlainConfig
from polar_model.nr.scrambling import FLAGS
from polar_model.protocol.packets import result_fields
from polar_model.util.names import ANY_RNTI
from polar_tb.core.frame import frames_of_line
from polar_tb.core.no_model import sizes_of
from polar_tb.seq_lib import Frame, Stimulus

_Item = TypeVar("_Item")


@dataclass(frozen=True)
class FrameSource(Given):
    """A file of frames or of LLRs alone, and what it leaves unsaid. With none, random frames."""

    file: str = ""
    scale: float | None = None
    snr: float | None = None
    frames: int | None = None
    modulation: str | None = None
    channel: str | None = None
    n: int | None = None  # These five name a plain code.
    k: int | None = None
    crc: str | None = None
    frozen: str | None = None
    frozen_as: str | None = None

    def read(
        self, convert: Callable[[FrameRecord, PlainConfig | None], _Item], built: Decoder | None
    ) -> tuple[list[_Item], Inspection]:
        """Convert each line, which comes with its plain code if it has one.

        That is the user's, or for a line with no link the one that the decoder is `built` for.
        """
        own = built.config if isinstance(built, OneCode) else None
        named = self._plain_code()
        plain = named or (own if isinstance(own, PlainConfig) else None)
        inspection = Inspection(self, name := name_of(self.file))

        def watched(line: FrameRecord) -> _Item:
            if named and line.has("link"):
                raise InputError(
                    f"this is a 5G frame, but the options specify the plain code {named}"
                )
            item = convert(line, code := None if line.has("link") else plain)
            if not line.has("quantised"):
                inspection.see(line, code or line.config)
            return item

        records = read_records(self.file, replace(self, plain=plain))
        return converted(records, name, watched), inspection

    def checked(self, model: Decoder) -> list[Frame]:
        """Return a frame for each segment in the file, and warn if it seems to be misread."""
        if self.rnti == ANY_RNTI:
            raise InputError(
                "--rnti any works only in decode; run decode to find the RNTI, then give it here"
            )
        passes: list[bool] = []
        judge = sizes_of(model)  # Of the file, not of the RTL.

        def convert(line: FrameRecord, plain: PlainConfig | None) -> list[Frame]:
            segments = frames_of_line(line, model, self.scale, plain)
            if len(passes) < SAMPLE and not line.has("quantised"):
                results = (judge.predict(one.config, one.llrs).result for one in segments)
                passes.append(all(result_fields(result)["crc_ok"] for result in results))
            return segments

        found, inspection = self.read(convert, model)
        inspection.report(sum(passes), len(passes))
        return [one for segments in found for one in segments]

    def take(self, model: Decoder, count: int, seed: int) -> list[Frame]:
        """Return the frames of the file, or else `count` random ones."""
        if self.file:
            if self.snr is not None or self.frames or self.modulation or self.channel:
                unused = "SNR, FRAMES, MODULATION and CHANNEL"
                raise InputError(f"FILE gives the frames, so {unused} do not apply")
            return self.checked(model)
        self.check_without_file("a FILE")
        over = Channel.named(self.modulation, self.channel)
        make, drawn = Stimulus(model, seed, "frames"), []
        for _ in range(count):
            code = make.any_code(self.link, self.a, self.g)
            if self.snr is None:
                drawn += make.noisy(code, over=over)
            else:
                drawn += make.at_snr(code, esn0_db(self.snr, code.a, code.g), over=over)
        return drawn

    def check_without_file(self, file: str) -> None:
        """Refuse the options that have no meaning for random frames."""
        drawing = "file", "link", "a", "g", "snr", "frames", "modulation", "channel"
        for one in fields(self):
            if one.name not in drawing and getattr(self, one.name) != one.default:
                option = FLAGS.get(one.name, one.name).lstrip("-").upper()
                raise InputError(f"{option} can only describe {file}, and none is given")

    def _plain_code(self) -> PlainConfig | None:
        if not any(plain := (self.n, self.k, self.crc, self.frozen, self.frozen_as)):
            return None
        config = CodeChoice(self.link, self.a, self.g, *plain).config()
        assert isinstance(config, PlainConfig)
        return config
