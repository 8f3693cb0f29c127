"""Starts workers on Slurm, LSF or SGE from a cluster file. docs/cluster.md gives the format."""

import re
import shlex
import shutil
from pathlib import Path
from typing import Any, Literal

import pydantic

from polar_flow.util.yaml_schema import CLOSED, Count, Text, read_mapping, validated
from polar_model.errors import InputError

LOOPBACK = "127.0.0.1"

_KINDS = {
    "slurm": ("SLURMCluster", "sbatch"),
    "lsf": ("LSFCluster", "bsub"),
    "sge": ("SGECluster", "qsub"),
}


def scheduler_options(host: str) -> dict[str, Any]:
    """Dask opens an HTTP port even with no dashboard, on every interface unless told."""
    return {"dashboard": False, "dashboard_address": f"{host}:0"}


@pydantic.dataclasses.dataclass(frozen=True, config=CLOSED)
class ClusterFile:
    format: int
    kind: Literal["slurm", "lsf", "sge"]
    jobs: Count
    cores: Count
    memory: Text
    walltime: Text
    queue: str | None = None
    interface: str | None = None
    options: dict[str, Any] | None = None
    parallel_environment: Text = "smp"  # SGE's way to ask for several cores of one node.

    def __post_init__(self) -> None:
        if not re.fullmatch(r"([0-9]+-)?[0-9]+:[0-9]{1,2}:[0-9]{1,2}", self.walltime):
            raise ValueError(
                f"walltime {self.walltime!r} is ambiguous, since Slurm, LSF and SGE each read it "
                'differently; give hours, minutes and seconds, as in "02:00:00"'
            )


def configured(path: str) -> tuple[Any, ClusterFile]:
    """Return dask-jobqueue's cluster, with no job yet, and the file's settings."""
    import dask_jobqueue
    from dask.utils import parse_bytes

    data = validated(ClusterFile, path, read_mapping(Path(path), "kind"))
    options = {key: getattr(data, key) for key in ("cores", "memory", "walltime", "queue")}
    options |= {"processes": data.cores, "scheduler_options": scheduler_options(LOOPBACK)}
    options["worker_extra_args"] = ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
    if data.interface:
        options["interface"] = data.interface
    else:
        options["scheduler_options"]["host"] = LOOPBACK
        options["worker_extra_args"] += ["--host", LOOPBACK]
    if data.kind == "lsf":
        options["use_stdin"] = True  # Else it asks a running LSF for its version.
        options["job_cls"] = _lsf_job()
        options["walltime"] = ":".join(data.walltime.split(":")[:2])  # It takes no seconds.
    try:
        if data.kind == "sge":  # dask-jobqueue asks for neither. SGE counts memory by the core.
            options["resource_spec"] = f"mem_free={parse_bytes(data.memory) // data.cores >> 20}M"
            cores = f"-pe {data.parallel_environment} {data.cores}"
            options["job_extra_directives"] = [cores] * (data.cores > 1)
        kind = getattr(dask_jobqueue, _KINDS[data.kind][0])
        return kind(**_with(options, data.options or {})), data
    except (TypeError, ValueError, RuntimeError) as error:
        reason = str(error).strip().splitlines()[0]
        raise InputError(f"{path}: dask-jobqueue refuses it: {reason}") from None


def _lsf_job() -> type:
    from dask_jobqueue.lsf import LSFJob

    class Job(LSFJob):
        async def _submit_job(self, script: str) -> Any:
            """dask-jobqueue's own throws away what bsub says when it refuses a job."""
            command = f"{self.submit_command} {'<' * bool(self.use_stdin)} {shlex.quote(script)}"
            return await self._call([command], shell=True)

    return Job


def _with(ours: dict[str, Any], theirs: dict[str, Any]) -> dict[str, Any]:
    """The file's options are added to ours on where to listen and how many cores to take."""
    merged = ours | theirs
    merged["scheduler_options"] = ours["scheduler_options"] | theirs.get("scheduler_options", {})
    merged["worker_extra_args"] = ours["worker_extra_args"] + theirs.get("worker_extra_args", [])
    directives = theirs.get(key := "job_extra_directives", [])
    if key in ours and not any(one.startswith("-pe ") for one in directives):
        merged[key] = ours[key] + directives
    return merged


def start(path: str) -> Any:
    cluster, data = configured(path)
    try:
        if not shutil.which(program := _KINDS[data.kind][1]):
            raise RuntimeError(f"{program} is not on PATH")
        cluster.sync(_submit, cluster, data.jobs)
    except (RuntimeError, ValueError) as error:
        cluster.close()
        raise InputError(f"{path}: cannot submit a job: {str(error).strip()[-300:]}") from None
    return cluster


async def _submit(cluster: Any, jobs: int) -> None:
    """`scale` would submit them in the background, where a refusal is only logged."""
    for _ in range(jobs):
        cluster.worker_spec.update(cluster.new_worker_spec())
    try:
        await cluster
    except Exception:
        for job in cluster.workers.values():  # The cluster cannot close one that never started.
            job.status = type(job.status).failed
        raise
