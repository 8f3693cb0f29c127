"""What the user says of a core, since its ports do not."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from polar_flow.tools.slang import Module
from polar_model.errors import InputError
from polar_model.formats.frozen_set import read_frozen
from polar_model.nr.codes import plain_code
from polar_model.nr.plain import PlainConfig


@dataclass(frozen=True)
class Request:
    """The options of `polardv init`."""

    module: str | None = None
    name: str | None = None
    parameters: Mapping[str, str] = field(default_factory=dict)
    list_size: int | None = None
    n: int | None = None
    k: int | None = None
    crc: str | None = None
    frozen: str | None = None
    frozen_as: str | None = None
    mask: str | None = None
    llr_width: int | None = None
    output: str | None = None
    starts: str | None = None
    reset_level: int | None = None
    pins: Mapping[str, str] = field(default_factory=dict)
    tie: Mapping[str, str] = field(default_factory=dict)

    @property
    def names_a_code(self) -> bool:
        return bool(self.k or self.frozen or self.mask)

    def code(self, n: int, module: Module) -> tuple[PlainConfig, str]:
        """Return the core's one code, and the Python that makes it."""
        if not self.names_a_code:
            masks = {name: v for name, v in module.parameters.items() if "froz" in name.lower()}
            hints = (f". Its parameter {name} is {v:#x}" for name, v in masks.items() if v)
            raise InputError(
                f"{module.name} has no port for a frozen mask, so its code is needed: give --mask "
                "or --frozen, or --k if it has the K most reliable leaves of TS 38.212"
                + "".join(hints)
            )
        if self.frozen and self.mask:
            raise InputError("give either --frozen or --mask")
        mask, crc = None, self.crc or "none"
        if self.frozen:
            form = self.frozen_as or "list"
            leaves = read_frozen(self.frozen, n, form, self.k if form == "order" else None)
            mask = sum(1 << leaf for leaf in leaves)
        elif self.mask:
            try:
                mask = int(self.mask, 0)
            except ValueError:
                raise InputError(f"--mask needs a number such as 0x17, got {self.mask!r}") from None
        code = plain_code(n, self.k, mask, crc)
        words = [str(n), str(code.k), *([] if mask is None else [f"frozen={mask:#x}"])]
        words += [f'crc="{crc}"'] * (crc != "none")
        return code, f"plain_code({', '.join(words)})"
