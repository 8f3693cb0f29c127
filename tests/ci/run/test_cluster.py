"""A real scheduler and real workers on loopback, and the job scripts of the batch systems."""

import json
import shutil
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import CancelledError
from contextlib import contextmanager
from types import SimpleNamespace

import psutil
import pytest
from distributed import Client

from helpers import ROOT, assert_refused, environment, passing, polardv, results
from polar_flow.flows import regress
from polar_flow.run import Scheduler
from polar_flow.run.dask_pool import Cluster, DaskPool, batch_cluster
from polar_flow.run.dask_pool.connection import Connection
from polar_tb.dut.configured import Dut
from polar_tb.dut.job import Job

FER = "fer", "--top=srlist", "--link=dl", "--a=40", "--g=128", "--snr=3", "--errors=300", "--json"
SWEEP = "sweep", "--top=srlist", "--list=2", "--link=ul", "--sample=2048"
DASK = sys.executable, "-m", "dask"
ON_LOOPBACK = "--host=127.0.0.1", "--no-dashboard", "--dashboard-address=127.0.0.1:0"
CLUSTER = (
    "format: 1\nkind: {}\njobs: 2\ncores: 4\nmemory: 8GB\nwalltime: '02:00:00'\nqueue: night\n"
)


def free_address():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


@contextmanager
def running(*command, cwd=None, **changes):
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, env=environment(**changes), cwd=cwd, **quiet) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def scheduler():
    address = free_address()
    with running(*DASK, "scheduler", f"--port={address.rpartition(':')[2]}", *ON_LOOPBACK):
        yield address


def worker(address, **more):
    return running(*DASK, "worker", address, "--nthreads=1", "--no-nanny", *ON_LOOPBACK, **more)


def wait_for(address, workers):
    with Client(address, timeout=120) as client:
        client.wait_for_workers(workers, timeout=120)


def test_a_cluster_gives_the_local_results_though_a_worker_is_killed(scheduler, tmp_path):
    local, remote = tmp_path / "local", tmp_path / "remote"
    counts = json.loads(passing(*FER, f"--out={local}"))
    passing(*SWEEP, f"--out={local}")
    there = f"--scheduler={scheduler}", f"--out={remote}"
    with worker(scheduler) as doomed, worker(scheduler):
        wait_for(scheduler, 2)
        assert json.loads(passing(*FER, *there)) == counts
        job = Job(Dut("srlist", {"L": "2"}), "noise", 1, str(tmp_path / "job"))
        with Scheduler(Cluster(scheduler), job.dut) as pool:
            regress.simulate([job], tmp_path, pool)
        assert regress.stored_outcome(job).passed
        with running(sys.executable, "-m", "polar_flow", *SWEEP, *there) as sweep:
            while not psutil.Process(doomed.pid).children() or not [*remote.glob("classes/*/*")]:
                assert sweep.poll() is None
                time.sleep(0.01)
            doomed.kill()
            assert sweep.wait() == 0
    assert results(remote) == results(local) and results(remote)["frames"] == 2048


@pytest.mark.parametrize("differs", ["RTL", "Verilator"])
def test_a_worker_with_other_rtl_or_tools_is_refused(differs, scheduler, tmp_path):
    for folder in "ci", "compat", "models", "tb", "rtl":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    other = {
        "PYTHONPATH": ":".join(str(tmp_path / name) for name in ("ci", "compat", "models", "tb"))
    }
    if differs == "RTL":
        (tmp_path / "rtl/common/polar_ram.sv").write_text("// Another.")
    else:
        (tmp_path / "verilator").write_text("#!/bin/sh\necho Verilator 9.999")
        (tmp_path / "verilator").chmod(0o755)
        other["PATH"] = f"{tmp_path}:{environment()['PATH']}"
    with worker(scheduler, **other):
        wait_for(scheduler, 1)
        done = polardv(*SWEEP, f"--scheduler={scheduler}", f"--out={tmp_path / 'out'}")
    assert_refused(done, f"is refused: its {differs} is")
    assert not (tmp_path / "out/classes").exists()


def test_an_unreachable_scheduler_is_a_clear_error(tmp_path):
    done = polardv(*FER, f"--scheduler={(address := free_address())}", f"--out={tmp_path}")
    assert_refused(done, f"cannot reach the scheduler at {address}")


def test_a_failed_connection_is_not_tried_again_and_an_interrupt_ends_the_wait(
    scheduler, monkeypatch
):
    tries = []
    monkeypatch.setattr(batch_cluster, "start", lambda file: tries.append(file) or 1 / 0)
    with DaskPool(Cluster(cluster="farm.yaml")) as pool, pytest.raises(ZeroDivisionError):
        pool.in_parallel([DaskPool.connect] * 3)
    assert len(tries) == 1
    pool = DaskPool(Cluster(scheduler))  # It has no worker.
    threading.Timer(1, pool.shutdown).start()
    with pytest.raises(CancelledError):
        pool.in_parallel([DaskPool.connect])


def test_the_local_pool_listens_on_loopback_alone():
    with DaskPool() as pool:
        assert pool.submit(abs, -3).result() == 3
        family = [psutil.Process(), *psutil.Process().children(recursive=True)]
        ports = [one for member in family for one in member.net_connections()]
        assert {one.laddr.ip for one in ports if one.status == "LISTEN"} == {"127.0.0.1"}


def test_the_longest_chain_counts_tasks_in_turn_and_not_those_side_by_side(monkeypatch):
    def submit(connection, call, keep, priority):
        """A task's argument stands for its seconds. It ends when its result is asked for."""
        return SimpleNamespace(result=lambda *_: keep((*call.arguments, None)), cancel=bool)

    monkeypatch.setattr(Connection, "submit", submit)
    with DaskPool() as pool:
        pool.call(abs, 1)
        in_turn = lambda branch: [branch.call(abs, n) for n in (10, 20)]  # noqa: E731
        pool.in_parallel([in_turn, lambda branch: [*branch.map(abs, (25, 24, 23))]])
        assert (pool.cpu_seconds, pool.chain_seconds) == (103, 31)


def test_a_task_of_a_higher_priority_overtakes_those_that_wait():
    with DaskPool(cores=1) as pool:
        futures = [pool.submit(lambda: time.sleep(0.1) or time.time()) for _ in range(20)]
        pool.priority = 1
        assert pool.call(time.time) < futures[-1].result()


@pytest.mark.parametrize(
    ("kind", "lines"),
    [
        ("slurm", ["#SBATCH -p night", "#SBATCH --cpus-per-task=4", "#SBATCH -t 02:00:00"]),
        ("lsf", ["#BSUB -q night", "#BSUB -n 4", "#BSUB -W 02:00"]),
        ("sge", ["#$ -q night", "#$ -l h_rt=02:00:00", "#$ -pe smp 4", "#$ -l mem_free=1907M"]),
    ],
)
def test_the_job_scripts(kind, lines, tmp_path):
    (tmp_path / "farm.yaml").write_text(CLUSTER.format(kind))
    with batch_cluster.configured(str(tmp_path / "farm.yaml"))[0] as cluster:
        script = cluster.job_script()
    assert set(lines) <= set(script.splitlines()), script
    assert "--host 127.0.0.1" in script and "--dashboard-address 127.0.0.1:0" in script
    assert all(part in script for part in ("tcp://127.0.0.1:", "--nthreads 1", "--nworkers 4"))


def test_further_options_keep_the_farm_on_loopback(tmp_path):
    more = "options: {worker_extra_args: [--lifetime, 1h], scheduler_options: {port: 0}}\n"
    (tmp_path / "farm.yaml").write_text(CLUSTER.format("slurm") + "\n" + more)
    with batch_cluster.configured(str(tmp_path / "farm.yaml"))[0] as cluster:
        script = cluster.job_script()
    assert all(part in script for part in ("--lifetime 1h", "--host 127.0.0.1", "tcp://127.0.0.1:"))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (CLUSTER.format("pbs"), "kind: Input should be 'slurm', 'lsf' or 'sge'"),
        (CLUSTER.format("lsf").replace("8GB", "much"), "dask-jobqueue refuses it"),
        (CLUSTER.format("lsf").replace("jobs: 2", ""), "jobs is missing"),
        (CLUSTER.format("sge"), "the queue is closed"),
        (CLUSTER.format("lsf"), "the queue is closed"),
        (CLUSTER.format("slurm").replace("02:00:00", "02:00"), "'02:00' is ambiguous"),
    ],
)
def test_a_bad_cluster_file_or_a_refused_job_is_a_clear_error(text, words, tmp_path):
    (tmp_path / "farm.yaml").write_text(text)
    for program in tmp_path / "qsub", tmp_path / "bsub":
        program.write_text("#!/bin/sh\necho the queue is closed >&2; exit 1")
        program.chmod(0o755)
    path = f"{tmp_path}:{environment()['PATH']}"
    assert_refused(polardv(*FER, "--cluster=farm.yaml", cwd=tmp_path, PATH=path), words)
