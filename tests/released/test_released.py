"""What was written against commit 8cb0b28, or stored by it, still works.

`interface.json` lists that commit's commands and public names, `plain_sc` is its example, and
`stored` holds one file of each format. Never edit them to make a test pass.
"""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import numpy as np
import pytest

from helpers import passing, records, results
from polar_flow import cli
from polar_flow.coverage.testplan import read_plan
from polar_flow.flows.fer.levels import read_curves
from polar_flow.flows.formal.proofs import read_proofs
from polar_flow.flows.mutate.waivers import read_assertion_mutants, read_waivers
from polar_flow.run import result_cache
from polar_flow.run.dask_pool import batch_cluster
from polar_model.formats.frozen_set import read_frozen
from polar_model.interleaved.attempt import Frame
from polar_model.interleaved.timeline import Contexts
from polar_model.nr.config import NrConfig
from polar_tb.core import paths
from polar_tb.core.outcome import Outcome
from polar_tb.dut import Dut
from polar_tb.dut.registry import load_spec

HERE = Path(__file__).parent
STORED = HERE / "stored"
INTERFACE = json.loads((HERE / "interface.json").read_text())
TOP = load_spec("srlist")


@pytest.mark.parametrize("command", INTERFACE["commands"])
def test_a_command_keeps_its_flags(command, capsys):
    status = cli.main([command, "--help"])
    flags = re.findall(r"--[\w-]+", capsys.readouterr().out.lower())
    assert status == 0 and set(INTERFACE["commands"][command].split()) <= set(flags)


@pytest.mark.parametrize("module", INTERFACE["modules"])
def test_a_module_keeps_its_names_and_their_arguments(module):
    for entry in INTERFACE["modules"][module].split():
        name, called, arguments = entry.removesuffix(")").partition("(")
        found = pkgutil.resolve_name(f"{module}:{name}")
        if called:
            old = [word for word in arguments.split(",") if word]
            signature = inspect.signature(getattr(found, "py_func", found))
            assert [*signature.parameters][: len(old)] == [word.strip("=") for word in old], name
            needed = [word for word in old if not word.endswith("=")]
            positional = [word for word in needed if not _is_keyword_only(signature, word)]
            signature.bind(*positional, **{word: 0 for word in needed if word not in positional})


def _is_keyword_only(signature, name):
    return signature.parameters[name].kind == inspect.Parameter.KEYWORD_ONLY


def test_the_released_example_passes(tmp_path):
    passing("sim", f"--top={HERE / 'plain_sc'}", "--test=ranks,sparse", f"--out={tmp_path}")
    assert results(tmp_path)["nodes"] > 9000


def test_frames_decode():
    sent = records((STORED / "frames.jsonl").read_text())
    decoded = records(passing("decode", STORED / "frames.jsonl", "--top=srlist"))
    assert [frame["payload"] for frame in decoded] == [frame["payload"] for frame in sent]


def test_a_saved_failure_replays_and_the_results_keep_their_keys(tmp_path):
    tiny = "--top=unrolled", "--n=32", "--list=1"
    passing("sim", *tiny, f"--vectors={STORED / 'failure.jsonl'}", f"--out={tmp_path}")
    old = json.loads((STORED / "results.json").read_text())
    assert results(tmp_path)["frames"] == 1 and old.keys() <= results(tmp_path).keys()


def test_stored_results_open_whole():
    [failure] = Outcome.load(STORED / "outcome.json").failures
    [old] = json.loads((STORED / "results.json").read_text())["failures"]
    assert all(hasattr(failure, key) for key in old)
    assert (failure.field, failure.node, failure.got) == (old["field"], old["node"], old["got"])
    key = json.loads((STORED / "check.json").read_text())["key"]
    assert result_cache.load(STORED / "check.json", key)["frames"] == 3


def test_a_test_plan_and_its_waivers_open_whole():
    plan = read_plan(TOP, STORED)
    assert plan.entries[-1].tests == ("bad_packets",) and len(plan.entries) > 5
    assert [waiver.kind for waiver in plan.waivers[-2:]] == ["line", "functional"]
    assert {waiver.file.partition("/")[0] for waiver in plan.waivers} >= {"common", "srlist"}
    model = TOP.model(TOP.settings({}))
    bins = {
        f"{group.name}: {label}" for group in TOP.tb.covergroups() for label in group.legal(model)
    }
    assert set(plan.entries[-1].covers) <= bins


def test_a_list_of_mutants_opens_whole():
    *shared, tie, spare = read_waivers(STORED / "faults.yaml")
    assert (tie.becomes, tie.beside, spare.unread) == (("a <= b",), "least =", ("spare =",))
    assert {one.file.partition("/")[0] for one in shared} == {"common", "srlist"}
    sources = {"mine/mine.sv": "assign y = x; holds: assert (y); never: assert (z);"}
    holds, never = read_assertion_mutants(STORED / "faults.yaml", sources, {*sources})
    assert holds.mutant.wrong == "!(x)" and never.vacuous


def test_a_list_of_proofs_opens_whole():
    names = {proof.name for proof in read_proofs(TOP, paths.RTL, STORED)}
    assert {"llr_arithmetic", "fifo", "leaves_port", "llr_port"} <= names


def test_a_cluster_file_a_frozen_set_and_curves_open():
    with batch_cluster.configured(str(STORED / "cluster.yaml"))[0] as cluster:
        assert "#SBATCH -p night" in cluster.job_script()
    assert read_frozen(str(STORED / "frozen.txt"), 32) == [0, 1, 2, 3, 4, 8, 16]
    [curve] = read_curves(STORED / "curves.csv").values()
    assert [point.fer for point in curve] == [0.1, 0.01]


def test_a_program_can_free_the_result_port_of_the_interleaved_model():
    model, code = Dut("interleaved").model, NrConfig("ul", 20, 64).code
    contexts, left = Contexts(model.core, model.least_forks, None), []
    for index in range(2):
        contexts.offer(Frame(index, 0, code, np.ones(code.n), 0, model.options(code)))
    while len(left) < 2 and (result := contexts.run(until=1000)):
        left.append(result[0].id)
        contexts.port_free = contexts.now + 2
    assert left == [0, 1]
