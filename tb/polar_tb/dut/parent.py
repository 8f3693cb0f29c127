"""A larger design that holds the decoder and drives it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from polar_model.errors import InputError
from polar_tb.core.streams import STREAM_SIGNALS
from polar_tb.dut.external import Ports
from polar_tb.dut.source_set import gather
from polar_tb.dut.spec import BuildConfig


@dataclass(frozen=True)
class ParentDesign:
    module: str
    sources: Sequence[str]  # Patterns in compile order, from the folder of the test's file.
    instance: str  # The decoder's path within the module.
    parameters: Mapping[str, str] = field(default_factory=dict)  # The top's, as it sets them.
    clock: str = "clk_i"  # The input of the module that clocks the decoder.
    ports: Ports = field(default_factory=Ports)  # The decoder's.

    def around(self, decoder: BuildConfig, home: Path) -> BuildConfig:
        """Return the build in which every signal of the module and each port can be read."""
        if isinstance(self.sources, str):
            raise InputError(f"the sources of {self.module} must be a list")
        own = gather(self.sources, home, home)
        texts = {f"parent/{n}": path.read_text(errors="replace") for n, path in own.files.items()}
        decoder = replace(decoder, defines={**own.defines, **decoder.defines})
        names = self.ports.reset, self.ports.trace_valid, self.ports.trace
        public = (*names, *map(self.ports.name_of, STREAM_SIGNALS))
        texts = {**decoder.generated, **texts}
        return replace(decoder, module=self.module, parameters={}, generated=texts, public=public)
