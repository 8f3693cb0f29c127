"""`polardv encode`: payloads to coded bits."""

from polar_flow.cli import command, opt
from polar_model.formats.frames import FrameRecord, encoded, frame_line, read_frames
from polar_model.formats.received import Given


@command(opt.file, *opt.scrambling)
def encode(
    file: str,
    n_id: int | None = None,
    n_rnti: int | None = None,
    ssb_index: int | None = None,
    l_max: int | None = None,
) -> None:
    given = Given(n_id=n_id, n_rnti=n_rnti, ssb_index=ssb_index, l_max=l_max)
    print(
        *read_frames(file, lambda line: _encoded(FrameRecord(given.merged(line.record)))), sep="\n"
    )


def _encoded(line: FrameRecord) -> str:
    config, rnti = line.config, line.rnti
    keys, _ = encoded(config, line.payload, rnti, line.scrambling)
    return frame_line(config, rnti, **keys)
