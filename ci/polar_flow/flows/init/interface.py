"""Works out the arguments of `declare` for a core: its ports, its adapter and its codes."""

import re
from dataclasses import dataclass, field

from polar_flow.flows.init import roles
from polar_flow.flows.init.request import Request
from polar_flow.flows.init.roles import FreePorts, Stream
from polar_flow.tools.slang import Module, Port
from polar_model.errors import InputError
from polar_model.nr.codes import LENGTHS
from polar_model.nr.plain import PlainConfig

_OURS = {"cfg": (True, 64), "llr": (True, 256), "res": (False, 64)}
_WIDEST_LONE_LLR = 8  # A wider port may hold several.


@dataclass
class Interface:
    ports: dict[str, object] = field(default_factory=dict)  # The arguments of `Ports`.
    kind: str = ""  # The adapter's class, if it needs one,
    adapter: dict[str, object] = field(default_factory=dict)  # and its arguments.
    codes: str = ""  # As Python.


def recognise(module: Module, request: Request) -> Interface:
    return _Reader(module, request).read()


class _Reader:
    def __init__(self, module: Module, request: Request) -> None:
        self.module, self.request, self.found = module, request, Interface()
        self.free = FreePorts(module, request.pins, request.tie)
        self.adapter, self.n = self.found.adapter, request.n or 0
        self.code: PlainConfig | None = None

    def read(self) -> Interface:
        free, ports, level = self.free, self.found.ports, self.request.reset_level
        ports["clock"], ports["reset"] = free.need("clock").name, (reset := free.need("reset")).name
        ports["reset_level"] = roles.reset_level(reset, self.module) if level is None else level
        streams = free.streams()
        has_start = "start" in free.named or self._lone_start(streams)
        shapes = sorted((one.data.is_input, one.data.width) for one in streams)
        if shapes == sorted(_OURS.values()) and not any(map(_is_mask, streams)):
            self._our_streams(streams)
        elif {one.data.is_input for one in streams} == {False, True} and not has_start:
            self._axi_stream(streams)
        else:
            self._start_done()
        self._check_crc()
        if tied := {**self.request.tie, **free.rest()}:
            ports["tied"] = tied
        return self.found

    def _lone_start(self, streams: list[Stream]) -> bool:
        """The tready of an output stream is none."""
        within = [port for stream in streams for port in stream.ports.values()]
        return any(port not in within for port in self.free.candidates("start"))

    def _our_streams(self, streams: list[Stream]) -> None:
        by_shape = {(one.data.is_input, one.data.width): one for one in streams}
        for name, shape in _OURS.items():
            for port in by_shape[shape].absent:
                raise self.free.error(self.module, f"the {name} stream needs a port {port}")
            self.found.ports[name] = self.free.take_stream(by_shape[shape])
        if self.request.names_a_code:
            self._codes(None, takes_any=True)
        elif self.n:
            self.found.codes = f"Codes(lengths={tuple(n for n in LENGTHS if n <= self.n)})"

    def _axi_stream(self, streams: list[Stream]) -> None:
        masks, outputs = [*filter(_is_mask, streams)], [s for s in streams if not s.data.is_input]
        inputs = [one for one in streams if one.data.is_input and one not in masks]
        if len(inputs) > 1:  # The one that is not the LLRs has to be the mask.
            masks += [one for one in inputs if "llr" not in one.pattern.lower()]
            inputs = [one for one in inputs if one not in masks]
        if (len(inputs), len(outputs)) != (1, 1) or masks[1:]:
            names = ", ".join(one.pattern for one in streams)
            wanted = "one input with `llr` in its name, one output, and at most one mask input"
            raise self.free.error(self.module, f"its streams are {names}; there must be {wanted}")
        self.found.kind = "AxiStream"
        llr, bits, *mask = (self.free.take_stream(one) for one in inputs + outputs + masks)
        plain = None if masks else self.free.take("frozen")
        self._codes(plain, takes_any=bool(masks or plain))
        self._llrs(llr, inputs[0].data)
        if masks:
            self._mask(mask[0], masks[0].data)
            self.adapter["frozen_per_beat"] = masks[0].data.width
        elif plain:
            self._mask(plain.name, plain)
        self._bits(bits, outputs[0].data, serial=True)
        self._pin("crc_ok", self.free.take("crc_ok"))
        if absent := [name for one in streams for name in one.absent]:
            self.adapter["without"] = absent

    def _start_done(self) -> None:
        self.found.kind, free = "StartDone", self.free
        mask, llr = free.take("frozen"), free.need("llr")
        pins = {role: free.take(role) for role in ("start", "llr_valid", "crc_ok", "done")}
        pins |= {role: free.take(role) for role in ("bits_valid", "llr_ready", "ready")}
        bits = free.need("bits")
        if not (pins["start"] or pins["llr_valid"]):
            free.need("start")
        if not (pins["done"] or pins["bits_valid"]):  # Then being ready again is being done.
            if not pins["ready"] or _is_busy(pins["ready"]):
                free.need("done")
            pins["done"], pins["ready"] = pins["ready"], None
        self._codes(mask, takes_any=bool(mask))
        self._pin("start", pins.pop("start"))
        if "start" in self.adapter:
            self.adapter["starts"] = self.request.starts or "with"
        self._llrs(llr.name, llr)
        if mask:
            self._mask(mask.name, mask)
        is_whole = bits.width >= self._most_bits(self.request.output or "payload")
        if is_whole and not {"done", "bits_valid"} & {*self.request.pins}:  # A valid ends it.
            valid, pins["bits_valid"] = pins["bits_valid"], None
            if pins["done"] and valid:
                valid, pins["done"] = pins["done"], valid
                free.ports[valid.name] = valid
            pins["done"] = pins["done"] or valid
        self._bits(bits.name, bits, serial=bool(pins["bits_valid"]))
        for role, port in pins.items():
            self._pin(role, port)

    def _check_crc(self) -> None:
        checks = "crc_ok" in self.adapter or self.adapter.get("output") == "payload"
        is_told = any("frame_crc" in value for value in self.request.tie.values())
        if checks and not (self.code or self.request.crc or is_told):
            advice = "name it with --crc, or give it to an input with --tie PORT=frame_crc"
            raise self.free.error(self.module, f"the ports do not show which CRC it has; {advice}")

    def _pin(self, role: str, port: Port | None) -> None:
        if port:
            self.adapter[role] = "!" * (role == "ready" and _is_busy(port)) + port.name

    def _codes(self, mask: Port | None, takes_any: bool) -> None:
        """`mask` is a port with a bit for each leaf."""
        if mask and self.n not in (0, mask.width):
            raise self.free.error(mask, f"{mask.name} has {mask.width} bits, but --n is {self.n}")
        if not (n := mask.width if mask else self.n):
            raise InputError(f"the ports of {self.module.name} do not show N; give it with --n")
        self.n = n
        if takes_any and not self.request.names_a_code and n >= LENGTHS[0]:
            crcs = f', crcs="{self.request.crc}"' * bool(self.request.crc)
            self.found.codes = f"Codes(lengths={n}{crcs})"
        else:
            self.code, self.found.codes = self.request.code(n, self.module)

    def _llrs(self, name: str, port: Port) -> None:
        width = self.request.llr_width or (port.element if port.element > 1 else 0)
        if not width and port.width % self.n == 0 and port.width > self.n > _WIDEST_LONE_LLR / 2:
            width = port.width // self.n
        if not (width := width or port.width * (port.width <= _WIDEST_LONE_LLR)):
            raise self.free.error(port, f"give --llr-width: the bits of one LLR in {port.name}")
        if port.width % width or port.width // width > self.n:
            counts = f"{port.width} bits, which is not 1 to N={self.n} whole LLRs of {width} bits"
            advice = "check --llr-width and --n, which is the longest code that the ports hold"
            raise self.free.error(port, f"{port.name} has {counts}; {advice}")
        self.adapter |= {"llr": name, "llr_width": width, "llrs_per_beat": port.width // width}
        self.adapter |= {"llr_format": "twos-complement", "positive": 0}
        self._order("llr", port, several=port.width > width)
        if port.unpacked and port.signed:
            self.adapter["llr_signed"] = True

    def _mask(self, name: str, port: Port) -> None:
        is_info = "info" in name.lower() and "froz" not in name.lower()
        self.adapter |= {"frozen": name, "frozen_as": "info-mask" if is_info else "mask"}
        self._order("frozen", port, several=port.width > 1)

    def _bits(self, name: str, port: Port, serial: bool) -> None:
        fitting = [
            one for one in ("leaves", "info", "payload") if self._most_bits(one) == port.width
        ]
        output = self.request.output or (fitting[0] if fitting and port.width > 1 else "info")
        if serial and not self.request.output and port.width < self.n:
            output = "info"
        self.adapter |= {"bits": name, "output": output}
        if serial:
            self.adapter["bits_per_beat"] = port.width
        elif port.width < (count := self._most_bits(output)):
            advice = "name its valid with --pins bits_valid=PORT, or check --output and the code"
            raise self.free.error(port, f"{port.name} has {port.width} bits, not {count}; {advice}")
        elif port.width > count:  # The first bit of an ascending port lies at its very top.
            self.adapter["bits_per_beat" if port.ascending else "bits_width"] = port.width
        self._order("bits", port, several=port.width > 1)

    def _order(self, role: str, port: Port, several: bool) -> None:
        """The first is taken to lie at the lowest index, which may be written on the left."""
        if several:
            self.adapter[f"{role}_first"] = "high" if port.ascending else "low"
        if port.unpacked:
            self.adapter["unpacked"] = [*self.adapter.get("unpacked", ()), role]  # type: ignore[misc]

    def _most_bits(self, output: str) -> int:
        counts = {"info": self.code.k, "payload": self.code.a} if self.code else {}
        return counts.get(output, self.n)


def _is_mask(stream: Stream) -> bool:
    return stream.data.is_input and bool(re.search("froz|frz|mask|info", stream.pattern.lower()))


def _is_busy(port: Port) -> bool:
    return "busy" in port.name.lower()
