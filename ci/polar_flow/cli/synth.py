"""`polardv synth`."""

import json
from pathlib import Path

from polar_flow.cli import command, opt
from polar_flow.cli.base import CommandLineOption
from polar_flow.flows import synth as flow
from polar_flow.tools import Build
from polar_model.errors import InputError
from polar_tb.dut import Dut


@command(
    opt.switch("--storage", "only count the bits of storage in each block", cls=CommandLineOption),
    opt.switch("--json", "print the --storage counts as JSON", "as_json", cls=CommandLineOption),
    *(opt.rtl, opt.signoff_out),
    tops="any",
)
def synth(duts: list[Dut], out: Path, storage: bool = False, as_json: bool = False) -> bool:
    if as_json and not storage:
        raise InputError(
            "JSON applies only with STORAGE=1; a full run writes its results to synth.json"
        )
    return _print_storage(duts, as_json) if storage else flow.run(duts, out)


@command(opt.rtl, opt.as_json, tops="one", help="the same as `polardv synth --storage`")
def storage(dut: Dut, as_json: bool) -> bool:
    return _print_storage([dut], as_json)


def _print_storage(duts: list[Dut], as_json: bool) -> bool:
    found = {block: n for dut in duts for block, n in flow.bits_by_block(Build.of(dut)).items()}
    rows = (f"{block:32}{bits:12,}" for block, bits in found.items())
    print(json.dumps(found) if as_json else "\n".join(rows))
    return True
