# SPDX-License-Identifier: MIT
"""FuseSoC's way to `polardv generate`. It is run in a folder of its own, with a YAML file."""

import subprocess
import sys
from pathlib import Path

import yaml

from polar_tb.dut import file_list


def main(request_file: str) -> int:
    request, out = yaml.safe_load(Path(request_file).read_bytes()), Path("generated").absolute()
    chosen = (request["parameters"] or {}).items()
    options = [f"--{name.lower().replace('_', '-')}={value}" for name, value in chosen]
    command = [sys.executable, "-P", "-m", "polar_flow", "generate", "--frames=1", *options]
    if status := subprocess.call([*command, f"--out={out}"], cwd=request["files_root"]):
        return status
    macros = {
        name: {"datatype": "int", "paramtype": "vlogdefine", "default": int(value)}
        for name, value in file_list.read("files.f", out).defines.items()
    }
    module = {"files": ["generated/rtl/unrolled/unrolled.sv"], "file_type": "systemVerilogSource"}
    core = {
        "name": request["vlnv"],
        "filesets": {"rtl": module},
        "parameters": macros,
        "targets": {"default": {"filesets": ["rtl"], "parameters": [*macros]}},
    }
    Path("generated.core").write_text(f"CAPI=2:\n{yaml.safe_dump(core)}")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
