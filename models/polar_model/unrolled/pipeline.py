"""Places the registers (section III-D). Each kernel goes into the first stage in which it fits."""

from collections import defaultdict

from polar_model.errors import InputError
from polar_model.unrolled.delays import delay
from polar_model.unrolled.netlist import Kernel, Source, Wire, wires_of
from polar_model.unrolled.wiring import Wiring

PORTS = 24  # Gates that the logic of the ports stays within.


class Pipeline:
    """Stage 0 follows the input register. The last stage ends in the queue of results."""

    def __init__(self, wiring: Wiring, period: int) -> None:
        self.wiring, widths = wiring, (wiring.widths["llr_t"], wiring.widths["pm_t"])
        delays = {kernel: delay(kernel, *widths) for kernel in wiring.kernels}
        least, name = max((PORTS, "a port"), *((gates, k.name) for k, gates in delays.items()))
        if period < least:
            raise InputError(
                f"a period of {period} gates is impossible: a kernel cannot be pipelined, and "
                f"{name} takes {least}; the minimum PERIOD is {least}"
            )

        ready = {wiring.channel: (0, 0)}  # The stage, and the gates from its start.
        self.stage: dict[Kernel, int] = {}
        self.needed: dict[Wire, set[int]] = defaultdict(set)  # The stages that read each wire.
        for kernel in wiring.kernels:
            stage, depth = max(ready[wire] for wire in kernel.reads)
            if depth + delays[kernel] > period:
                stage, depth = stage + 1, 0
            self.stage[kernel] = stage
            ready |= dict.fromkeys(kernel.outputs.values(), (stage, depth + delays[kernel]))
            for wire in kernel.reads:
                self.needed[wire].add(stage)
        self.born = {wire: stage for wire, (stage, _) in ready.items()}
        self.depth = max(PORTS, *(depth for _, depth in ready.values()))
        self.stages = 1 + max(self.stage.values())

        self.record_stages: list[int] = []  # A node's record waits for its last field.
        for probe in wiring.probes:
            due = self.known(tuple(probe.sources.values()), 0)
            self.record_stages.append(max([due, *self.record_stages[-1:]]))

    def known(self, source: Source, constant: int) -> int:
        """Return the stage in which a value is computed, or `constant` if it is one."""
        return max((self.born[wire] for wire in wires_of(source)), default=constant)

    @property
    def queue(self) -> int:
        """Places for results: a power of two with which a frame can start in every cycle."""
        return 1 << (self.stages + 1).bit_length()

    @property
    def register_bits(self) -> int:
        lines = (wire.bits * (max(at) - self.born[wire]) for wire, at in self.needed.items())
        return self.wiring.channel.bits + sum(lines)
