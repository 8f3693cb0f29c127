"""An edit of any source makes the results that depend on it stale."""

import shutil

import pytest

from polar_flow.flows import formal
from polar_flow.flows.fer import trial
from polar_flow.flows.formal.proofs import read_proofs
from polar_flow.flows.sweep.store import Sweep
from polar_flow.run import fingerprint
from polar_flow.tools import build
from polar_model.nr.config import NrConfig
from polar_tb.core import paths
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job
from polar_tb.dut.registry import load_spec, top_names


@pytest.fixture
def copy(tmp_path, monkeypatch):
    """The folder of a copy of the packages, which is hashed in their place."""
    skipped = shutil.ignore_patterns("__pycache__")
    copies = [shutil.copytree(p, tmp_path / p.name, ignore=skipped) for p in fingerprint.PACKAGES]
    monkeypatch.setattr(fingerprint, "PACKAGES", copies)
    return tmp_path


def edit(path):
    path.write_bytes(path.read_bytes() + b"\n")


def test_every_file_counts_but_the_plans_and_those_of_other_tops(copy):
    top, others = Dut("tascl"), {*top_names()} - {"tascl", "srlist"}
    files, key = [path for path in copy.rglob("*") if path.is_file()], None
    assert len(files) > 250
    for path in [files[0], *files]:
        edit(path)
        before, key = key, fingerprint.design_sources(top)
        counts = path.suffix != ".yaml" and others.isdisjoint(path.relative_to(copy).parts)
        assert before is None or (key != before) == counts, path


def test_a_tops_own_python_leaves_the_proofs_current(copy):
    proof = read_proofs(load_spec("srlist"), paths.RTL)[0]
    before = formal._key(proof)
    edit(copy / "polar_tb/decoders/unrolled/sequences.py")
    assert formal._key(proof) == before


def test_a_file_that_moves_counts(copy):
    before = fingerprint.package_sources()
    (copy / "polar_flow/__main__.py").rename(copy / "polar_tb/__main__.py")
    assert fingerprint.package_sources() != before


@pytest.mark.parametrize("package", ["polar_model", "polar_tb", "polar_flow"])
def test_runs_sweeps_error_rates_and_proofs_all_go_stale(copy, package):
    def keys():
        return [
            fingerprint.job_key(Job(Dut("srlist"), "random", 1, "folder")),
            Sweep(Dut("srlist"), copy).key,
            trial._key(trial.Trial(Dut("srlist"), NrConfig("ul", 20, 64)), 1.0),
            formal._key(read_proofs(load_spec("srlist"), paths.RTL)[0]),
        ]

    before = keys()
    assert keys() == before
    edit(copy / package / "__init__.py")
    assert not {*keys()} & {*before}


def test_a_result_goes_stale_with_a_library_or_with_what_coverage_leaves_out(monkeypatch):
    job = Job(Dut("srlist"), "random", 1, "folder", coverage=True)
    keys = [fingerprint.job_key(job)]
    monkeypatch.setattr(fingerprint, "libraries", lambda: {"numpy": "1"})
    keys.append(fingerprint.job_key(job))
    monkeypatch.setattr(build, "_PORTS", build._PORTS + 'coverage_off -file "*.sv"')
    assert len({*keys, fingerprint.job_key(job)}) == 3


def test_a_process_that_has_outlived_an_edit_has_keys_of_its_own(copy, monkeypatch):
    (path := copy / "polar_tb/checking/comparer.py").write_text("stricter = True")
    fresh = fingerprint.package_sources()
    monkeypatch.setitem(fingerprint._LOADED, path, b"stricter = False")
    assert fingerprint.package_sources() != fresh
