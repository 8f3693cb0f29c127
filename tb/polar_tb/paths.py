"""Where the RTL and the vectors lie: inside the package in a wheel, else in the checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parents[1]

RTL = _DATA / "rtl"
VECTORS = _DATA / "vectors"
