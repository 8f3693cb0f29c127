"""Holds our TS 38.212 chain against what other people's encoders gave."""

from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from polar_model.errors import InputError
from polar_model.formats.frames import FrameRecord, encoded, read_frames
from polar_model.nr.config import NrConfig
from polar_model.util.names import SIDELINKS
from polar_tb.core import paths
from polar_tb.coverage.common import codes_by_mode

_ASSEMBLED = " blocks"  # Ends the name of an encoder that we put together from a library's parts.


class _Case(NamedTuple):
    config: NrConfig
    equal: bool
    encoders: set[str]
    tells: bool  # A payload of zeros gives zeros under almost any mistake.


def files(reference: Path | None = None) -> list[Path]:
    """Return the shipped files, and then the user's."""
    return [*sorted((paths.VECTORS / "known_answers").glob("*.jsonl")), *filter(None, [reference])]


def check(*sources: Path) -> dict[str, Any]:
    """Encode each case. A code is confirmed if the `agree` list of a case names two encoders."""
    cases = [(path, case) for path in sources for case in read_frames(path, _checked)]
    sidelink = [case for _, case in cases if case.config.link in SIDELINKS]
    codes = {case.config for _, case in cases if len(case.encoders) > 1 and case.tells}
    codes -= {case.config for case in sidelink}
    kinds = {(nr.link, nr.mode) for nr, *_ in codes_by_mode().values() if nr.link not in SIDELINKS}
    assembled = (all(name.endswith(_ASSEMBLED) for name in case.encoders) for case in sidelink)
    return {
        "cases": len(cases),
        "wrong": [f"{case.config} of {path.name}" for path, case in cases if not case.equal],
        "confirmed": len(codes),
        "lacking": sorted(map(" with ".join, kinds - {(nr.link, nr.mode) for nr in codes})),
        "sidelink": len(sidelink),
        "assembled": sum(assembled),
    }


def _checked(line: FrameRecord) -> _Case:
    names = line.record["agree"] if line.has("agree") else []
    if not isinstance(names, list) or not all(isinstance(name, str) and name for name in names):
        raise InputError("agree must be a list of the names of encoders")
    if not any(map(line.has, ("coded", "coded_sha256", "scrambled_sha256"))):
        raise InputError("a known answer needs the key 'coded' or 'coded_sha256'")
    ours, _ = encoded(line.config, payload := line.payload, line.rnti, line.scrambling)
    equal = True
    for key in "coded", "scrambled":
        bits = str(ours.get(key, ""))
        equal &= not line.has(key) or "".join(map(str, line.bits(key))) == bits
        if line.has(digest := f"{key}_sha256"):
            equal &= line.text(digest).lower() == sha256(bits.encode()).hexdigest()
    return _Case(line.config, equal, {name.strip().lower() for name in names}, bool(payload.any()))
