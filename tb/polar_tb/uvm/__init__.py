"""The pyuvm environment, and all that a user's tests need of it. docs/extending.md describes it."""

# ruff: noqa: E402
import gc

gc.set_threshold(50_000)  # The imports make many objects and no garbage.

from polar_tb.core.steps import StallConfig
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint, Cross
from polar_tb.coverage.observed import ObservedFrame
from polar_tb.dut.parent import ParentDesign
from polar_tb.uvm.agents.axis.driver import AxisSinkDriver, AxisSourceDriver
from polar_tb.uvm.agents.axis.item import AxisItem
from polar_tb.uvm.base_test import BaseTest
from polar_tb.uvm.base_vseq import BaseVseq, ScenarioVseq
from polar_tb.uvm.env import DecoderEnv
from polar_tb.uvm.env_config import EnvConfig
from polar_tb.uvm.frame_item import FrameItem

__all__ = [
    "AxisItem", "AxisSinkDriver", "AxisSourceDriver", "BaseTest", "BaseVseq", "CoverGroup",
    "CoverPoint", "Cross", "DecoderEnv", "EnvConfig", "FrameItem", "ObservedFrame", "ParentDesign",
    "ScenarioVseq", "StallConfig",
]  # fmt: skip
