"""What the checks of one test remember from one reset to the next."""

from polar_model.decoding.decoder import Decoder
from polar_tb.checking.behaviour import BehaviourCheck
from polar_tb.core.check_config import BEHAVIOUR, EXACT, CheckConfig
from polar_tb.core.outcome import Failure, Mismatch


class Checker:
    """With `goes_on`, a wrong cycle under TIMING=exact is kept for later, and data are compared."""

    def __init__(
        self, model: Decoder, config: CheckConfig = CheckConfig(), goes_on: bool = False
    ) -> None:
        self.config, self.goes_on = config, goes_on or config.timing != EXACT
        self.behaviour = BehaviourCheck(model, config)
        self.wrong_cycle: Failure | None = None  # The first.
        self.knows_inputs = False  # The model says when the input ports are ready.

    @property
    def follows_timeline(self) -> bool:
        """Once a cycle has differed, the model's timeline no longer says where the decoder is."""
        return self.config.depth != BEHAVIOUR and not self.wrong_cycle

    @property
    def failures(self) -> list[Failure]:
        """Those that did not end the test."""
        return [self.wrong_cycle] if self.wrong_cycle and self.config.timing == EXACT else []

    def cycle_differs(self, mismatch: Mismatch) -> None:
        if not self.goes_on:
            raise mismatch
        self.wrong_cycle = self.wrong_cycle or mismatch.failure

    def notes(self) -> list[str]:
        moved = self.wrong_cycle and not self.failures
        return self.behaviour.notes() + [f"first moved: {self.wrong_cycle}"] * bool(moved)
