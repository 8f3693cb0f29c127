"""Where the data lies. A wheel has the RTL and the vectors inside this package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1]

RTL = _DATA / "rtl"
VECTORS = _DATA / "vectors"
DECODERS, PLANS, FORMAL = _PACKAGE / "decoders", _PACKAGE / "plans", _PACKAGE / "formal"
HARNESS = _PACKAGE / "harness" / "cpp"
