"""Fast-SSC's quantiser, for a channel whose LLRs have one bit less than the others."""

from polar_model.arithmetic import Arithmetic


class NarrowChannel(Arithmetic):
    def steps_for(self, k: int, n: int) -> float:
        """At a high rate most LLRs would saturate at half the range, so they get coarser steps."""
        return super().steps_for(k, n) * (0.75 if 8 * k > 5 * n else 1)
