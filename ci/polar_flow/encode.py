"""`polardv encode`: payloads to coded bits."""

from argparse import Namespace

from polar_model.frames import Frame, bit_string, frame_line, read_frames


def main(args: Namespace) -> int:
    print(*read_frames(args.file, _encoded), sep="\n")
    return 0


def _encoded(frame: Frame) -> str:
    config, rnti, payload = frame.config, frame.rnti, frame.bits("payload")
    coded = config.encode(payload, rnti)
    return frame_line(config, rnti, payload=bit_string(payload), coded=bit_string(coded))
