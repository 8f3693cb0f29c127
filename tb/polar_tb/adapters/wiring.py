"""Joins a core's pins to the feeder and the collector, inside the top's wrapper."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from polar_model.errors import InputError
from polar_model.nr.codes import Codes
from polar_tb.adapters.pins import DATA_WIRES, STARTS, Adapter, AxiStream, StartDone
from polar_tb.adapters.results import bit_count
from polar_tb.core.streams import is_pattern, port_name

SOURCES = sorted(Path(__file__).parent.glob("*.sv"))
_CRC_LENGTH = "(frame_crc == 5 ? 24 : frame_crc == 4 ? 16 : frame_crc == 3 ? 11 : {})".format(
    "frame_crc == 2 ? 8 : frame_crc == 1 ? 6 : 0"
)


@dataclass(frozen=True)
class Wiring:
    adapter: Adapter
    codes: Codes
    llr_max: int
    tied: Mapping[str, str]

    def __post_init__(self) -> None:
        adapter, only = self.adapter, self.codes.only
        if self.llr_max >> adapter.llr_width - 1:
            bits = f"{self.llr_max.bit_length() + 1} bits do not fit llr_width={adapter.llr_width}"
            raise InputError(f"the channel's LLRs of {bits}; give a smaller channel_bits")
        if not (adapter.frozen or self._reads_header or len(only) == 1):
            raise InputError(
                "a core with no `frozen` port decodes one fixed code; "
                "declare it with codes=plain_code(...)"
            )
        if self._bits_a_beat > self._bits_width:
            counts = f"{self._bits_a_beat} bits do not fit bits_width={self._bits_width}"
            raise InputError(f"the output's {counts}")
        if self._in_flight > 1 and not self._can_overlap:
            why = "a tlast on the output, and the frozen mask on a stream or built in"
            raise InputError(f"in_flight={self._in_flight} needs {why}")

    @property
    def connections(self) -> list[tuple[str, str]]:
        """Return each of the core's ports with its wire."""
        arrays = {DATA_WIRES[name] for name in self.adapter.unpacked}
        return [(port, wire + "_array" * (wire in arrays)) for wire, port in self._ports.items()]

    @property
    def _ports(self) -> dict[str, str]:
        """The core's ports, by their wires."""
        adapter, ports = self.adapter, {"core_crc_ok": self.adapter.crc_ok}
        for name, wire in DATA_WIRES.items():
            if not is_pattern(pattern := getattr(adapter, name)):
                ports[wire] = pattern
                continue
            for signal in "valid", "ready", "last", "data":
                io = "i" if (name == "bits") == (signal == "ready") else "o"
                port = port_name(pattern, f"t{signal}", io)
                ports[wire + f"_{signal}" * (signal != "data")] = port
        if isinstance(adapter, StartDone):
            pins = "start", "ready", "llr_valid", "llr_ready", "bits_valid"
            ports |= {f"core_{pin}": getattr(adapter, pin).lstrip("!") for pin in pins}
            ports["core_bits_last"] = adapter.done
        absent = getattr(adapter, "without", ())
        for port in sorted({*absent} - {*ports.values()}):
            raise InputError(f"`without` names {port}, which matches none of the stream patterns")
        return {wire: port for wire, port in ports.items() if port and port not in absent}

    def lines(self) -> Iterator[str]:
        adapter, n, used = self.adapter, self.codes.longest, {*self._ports}
        llrs, mask = adapter.llrs_per_beat or n, getattr(adapter, "frozen_per_beat", None) or n
        widths = {"core_llr": llrs * adapter.llr_width, "core_mask": mask}
        widths |= {"core_bits": self._bits_width, "header": 64, "length": 11}
        inputs = "ready", "crc_ok", "llr_ready", "mask_ready", "bits_valid", "bits_last"
        outputs = "start", "llr_valid", "llr_last", "mask_valid", "mask_last", "bits_ready"
        widths |= {f"core_{name}": 1 for name in (*inputs, *outputs)} | {"ended": 1}
        yield from (f"logic [{width - 1}:0] {name};" for name, width in widths.items())
        for name in (name for name in inputs if f"core_{name}" not in used):
            yield f"assign core_{name} = 1'b{int(not name.startswith('bits'))};"
        fields = {"n": "length", "log_n": "header[46:43]" if n >= 32 else n.bit_length() - 1}
        fields |= {"k": "header[42:32]", "crc": "header[49:47]", "rnti": "header[31:16]"}
        for name, value in (fields | {"a": f"frame_k - {_CRC_LENGTH}"}).items():
            yield f"int frame_{name}; assign frame_{name} = int'({value});"
        read = ", ".join([*widths, *(f"frame_{name}" for name in [*fields, "a"])])
        yield f"logic unused_wires; assign unused_wires = ^{{{read}}};"
        for wire in (DATA_WIRES[name] for name in adapter.unpacked):
            element = (adapter.llr_width, adapter.llr_signed) if wire == "core_llr" else (1, False)
            yield from _array(wire, widths[wire], *element)
        yield self._feeder(llrs, mask, used)
        yield self._collector(used)

    def _feeder(self, llrs: int, mask: int, used: set[str]) -> str:
        adapter, is_stream = self.adapter, isinstance(self.adapter, AxiStream)
        values = {"NMax": self.codes.longest, "LlrMax": self.llr_max, "LlrW": adapter.llr_width}
        values |= {"LlrsABeat": llrs, "MaskABeat": mask, "InFlight": self._in_flight}
        values["Start"] = STARTS.index(getattr(adapter, "starts", STARTS[0]))
        flags = {"LlrHigh": adapter.llr_first == "high", "BitReversed": adapter.bit_reversed}
        flags |= {"SignMagnitude": adapter.llr_format == "sign-magnitude"}
        flags |= {"Negated": bool(adapter.positive), "MaskHigh": adapter.frozen_first == "high"}
        flags |= {"MaskOfInfo": adapter.frozen_as == "info-mask", "Gaps": "core_llr_valid" in used}
        ready = "!" * getattr(adapter, "ready", "").startswith("!") + "core_ready"
        stallable = is_stream and "core_bits_ready" in used
        ports = {"room_i": ready + " && !res_tvalid_o" * (not stallable), "ended_i": "ended"}
        ports |= {"header_o": "header", "n_o": "length", "start_o": "core_start"}
        for name in "llr", "mask":
            ports |= {f"{name}_{one}_o": f"core_{name}_{one}" for one in ("valid", "last")}
            ports |= {f"{name}_o": f"core_{name}", f"{name}_ready_i": f"core_{name}_ready"}
        return _instance("feeder", values, flags, ports)

    def _collector(self, used: set[str]) -> str:
        adapter, beat = self.adapter, self._bits_a_beat
        end = 2 if "core_bits_last" not in used else int(isinstance(adapter, AxiStream))
        flags = {"High": adapter.bits_first == "high", "Serial": "core_bits_valid" in used}
        flags["Stallable"] = "core_bits_ready" in used
        count = {"info": "frame_k", "payload": "frame_a"}.get(adapter.output, "frame_n")
        ports = {"valid_i": "core_bits_valid", "ready_o": "core_bits_ready"}
        ports |= {"bits_i": f"core_bits[{beat - 1}:0]", "end_i": "core_bits_last"}
        ports |= {"crc_ok_i": "core_crc_ok", "count_i": f"11'({count})", "ended_o": "ended"}
        values = {"NMax": self.codes.longest, "BitsABeat": beat, "End": end}
        return _instance("collector", values, flags, ports)

    @property
    def _bits_a_beat(self) -> int:
        return bits_a_beat(self.adapter, self.codes)

    @property
    def _bits_width(self) -> int:
        return self.adapter.bits_width or self._bits_a_beat

    @property
    def _reads_header(self) -> bool:
        return any("frame_" in str(value) for value in self.tied.values())

    @property
    def _can_overlap(self) -> bool:
        used = {*self._ports}
        needed = {"core_bits_last", "core_bits_ready", "core_llr_ready"}
        needed |= {"core_mask_ready"} if "core_mask" in used else set()
        return needed <= used and not self._reads_header

    @property
    def _in_flight(self) -> int:
        return getattr(self.adapter, "in_flight", None) or (4 if self._can_overlap else 1)


def bits_a_beat(adapter: Adapter, codes: Codes) -> int:
    """A parallel output has room for the most bits of any code."""
    if adapter.bits_per_beat or adapter.has("bits_valid"):
        return adapter.bits_per_beat or 1
    counts = (bit_count(adapter.output, one.code, codes.length(one.code)) for one in codes.only)
    return max(counts, default=min(adapter.bits_width or codes.longest, codes.longest))


def _array(wire: str, width: int, element: int, signed: bool) -> Iterator[str]:
    """The same bits as an unpacked array, whose left element has the high ones."""
    count, sides = width // element, [f"{wire}_array[i]", f"{wire}[{element} * i+:{element}]"]
    yield f"logic {'signed ' * signed}[{element - 1}:0] {wire}_array[{count - 1}:0];"
    yield f"for (genvar i = 0; i < {count}; i++) begin : g_{wire}"
    yield "  assign {} = {};".format(*sides[:: -1 if wire == "core_bits" else 1])
    yield "end"


def _instance(
    name: str, values: Mapping[str, int], flags: Mapping[str, bool], ports: Mapping[str, str]
) -> str:
    given = {**values, **{key: f"1'b{int(flag)}" for key, flag in flags.items()}}
    parameters, wires = (", ".join(f".{k}({v})" for k, v in one.items()) for one in (given, ports))
    return f"polardv_{name} #({parameters})\n  u_{name} ({wires}, .*);"
