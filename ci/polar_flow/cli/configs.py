"""`polardv configs`."""

from polar_flow.cli import command, opt
from polar_flow.flows import configs as flow
from polar_model.errors import InputError
from polar_model.nr.config import LINKS, NrConfig
from polar_tb.dut import Dut


@command(opt.link, opt.a, opt.g, opt.as_json, tops="any")
def configs(duts: list[Dut], link: str | None, a: int | None, g: int | None, as_json: bool) -> None:
    if dut := duts[0] if len(duts) == 1 else None:
        dut.spec.settings(dut.chosen)  # Refuses an illegal parameter.
    if a is None and g is None:
        flow.count([link] if link else LINKS, dut, as_json)
    elif link is None or a is None or g is None:
        raise InputError("to describe one configuration, give all of --link, --A and --G")
    else:
        flow.explain(NrConfig(link, a, g), dut, as_json)
