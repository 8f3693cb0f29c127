"""The SR-List decoder as a whole."""

from polar_model.sr_core.model import SrCore


class SrList(SrCore):
    """Golden model of `rtl/srlist`, whose host sends the core its list of nodes."""
