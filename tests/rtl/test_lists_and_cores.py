"""Each top's `.f` list and FuseSoC core say what its `DutSpec` says, and other tools take them."""

import re
import sys
from pathlib import Path

import pytest
import yaml

from helpers import ROOT, passing
from polar_flow.tools import Build, slang, toolchain
from polar_tb.dut import Dut, file_list
from polar_tb.dut.registry import shipped_names

RTL = ROOT / "rtl"
FIXED = [name for name in shipped_names() if not Dut(name).spec.one_code]
SMALL_CODE = {"N": "32", "K": "20", "LLR_W": "5", "PM_W": "6"}
USERS_CORE = """\
CAPI=2:
name: ::modem:0
filesets:
  rtl: {depend: [polar_dv:rtl:unrolled]}
generate:
  decoder: {generator: polar_unrolled, parameters: %s}
targets:
  lint:
    filesets: [rtl]
    generate: [decoder]
    toplevel: unrolled
    flow: lint
    flow_options: {tool: verilator}
"""


def with_defaults(macros):
    """Add those that polar_pkg defines if nobody else has."""
    own = re.findall(r"`define (\w+) (\d+)", (RTL / "common/polar_pkg.sv").read_text())
    return dict(own) | {name: str(value) for name, value in macros.items()}


def fusesoc(folder, core, *stages):
    """Return the finished process, and FuseSoC's description of the design."""
    tool, programs = toolchain.find(toolchain.VERILATOR), Path(sys.executable).parent
    environment = tool.environment | {"XDG_CACHE_HOME": str(folder), "HOME": str(folder)}
    environment["PATH"] = f"{programs}:{environment['PATH']}"
    command = [programs / "fusesoc", f"--cores-root={RTL}", "--cores-root=.", "run", "--no-export"]
    command += ["--work-root=work", "--target=lint", *stages, core]
    status, log = toolchain.run(command, environment, folder)
    assert status == 0, log
    design = yaml.safe_load(next((folder / "work").glob("*.eda.yml")).read_text())
    for file in design["files"]:
        file["name"] = (folder / "work" / file["name"]).resolve()
    return design


def values(design, kind):
    found = design["parameters"].items()
    return {name: one.get("default") for name, one in found if one["paramtype"] == kind}


def macros(design):
    return {name: one for name, one in values(design, "vlogdefine").items() if one is not None}


@pytest.mark.parametrize("name", FIXED)
def test_the_list_has_the_sources_and_macros_of_the_spec(name, tmp_path):
    dut, listed = Dut(name), file_list.read(f"{name}.f", RTL / name)
    assert listed.sources == [path for path in dut.sources if path.suffix == ".sv"]
    assert with_defaults(listed.defines) == with_defaults(dut.build_config.defines)
    assert not slang.errors(["--top", name, "-F", str(listed.lists[0]), "-DPOLAR_TRACE"], tmp_path)


@pytest.mark.parametrize("name", FIXED)
def test_the_core_has_the_sources_macros_and_parameters_of_the_spec(name, tmp_path):
    dut, design = Dut(name), fusesoc(tmp_path, f"polar_dv:rtl:{name}", "--setup")
    assert sorted(file["name"] for file in design["files"]) == sorted(dut.sources)
    assert with_defaults(macros(design)) == with_defaults(dut.build_config.defines)
    verified = {key for one in dut.on_each_parameter_set() for key in one.build_config.parameters}
    declared = re.findall(r"(?m)^  parameter .*? (\w+) +=", (RTL / name / f"{name}.sv").read_text())
    assert verified <= {*values(design, "vlogparam")} == {*declared, "LlrBits", "PmBits"}
    headers = {f"-I{one['name'].parent}" for one in design["files"] if one.get("is_include_file")}
    modules = [str(one["name"]) for one in design["files"] if not one.get("is_include_file")]
    arguments = "--top", design["toplevel"], "-DPOLAR_TRACE", *headers, *modules
    assert design["toplevel"] == name and not slang.errors(arguments, tmp_path)


def test_the_list_of_unrolled_leads_to_a_generated_decoder(tmp_path, monkeypatch):
    passing("generate", "--n=32", "--k=20", "--llr-w=5", "--frames=1", f"--out={tmp_path}")
    monkeypatch.setenv("POLAR_UNROLLED", str(tmp_path))
    assert file_list.read("unrolled.f", RTL / "unrolled").defines["POLAR_LLR_W"] == "5"
    flags = "--lint-only", "-Wall", "--top-module", "unrolled", "-F", RTL / "unrolled/unrolled.f"
    status, log = toolchain.find(toolchain.VERILATOR).run(*flags)
    assert status == 0, log
    assert not slang.errors(["--top", "unrolled_tb", "-F", "files.f", "unrolled_tb.sv"], tmp_path)


@pytest.mark.long
def test_a_users_core_has_unrolled_generated_for_its_code(tmp_path):
    (tmp_path / "modem.core").write_text(USERS_CORE % SMALL_CODE)
    dut, design = Dut("unrolled", SMALL_CODE), fusesoc(tmp_path, "::modem")
    *kernels, generated = (file["name"] for file in design["files"])
    assert sorted(kernels) == sorted(dut.sources)
    assert generated.read_bytes() == Build.of(dut).sources()["unrolled/unrolled.sv"]
    assert macros(design) == dut.build_config.defines


@pytest.mark.parametrize("name", shipped_names())
def test_fusesoc_lints_each_core(name, tmp_path):
    assert fusesoc(tmp_path, f"polar_dv:rtl:{name}")["toplevel"] == name
