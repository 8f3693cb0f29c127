"""Starts workers on Slurm, LSF or SGE from a cluster file. docs/cluster.md gives the format."""

import shutil
from pathlib import Path
from typing import Any

from polar_flow.lists import check_keys, read_mapping
from polar_model.errors import InputError

LOOPBACK = "127.0.0.1"

_KINDS = {
    "slurm": ("SLURMCluster", "sbatch"),
    "lsf": ("LSFCluster", "bsub"),
    "sge": ("SGECluster", "qsub"),
}
_NEEDED = {"format": int, "kind": str, "jobs": int, "cores": int, "memory": str, "walltime": str}


def scheduler_options(host: str) -> dict[str, Any]:
    """Dask opens an HTTP port even with no dashboard, on every interface unless told."""
    return {"dashboard": False, "dashboard_address": f"{host}:0"}


def configured(path: str) -> tuple[Any, dict[str, Any]]:
    """Return dask-jobqueue's cluster, with no job yet, and the file's settings."""
    import dask_jobqueue

    data = read_mapping(Path(path), "kind")
    check_keys(path, data, _NEEDED, {"queue": str, "interface": str, "options": dict})
    if data["kind"] not in _KINDS:
        raise InputError(f"{path}: unknown kind {data['kind']!r}; choose from {', '.join(_KINDS)}")
    if min(data["jobs"], data["cores"]) < 1:
        raise InputError(f"{path}: jobs and cores must be 1 or more")
    passed_on = "cores", "memory", "walltime", "queue"
    options: dict[str, Any] = {key: data[key] for key in passed_on if key in data}
    options |= {"processes": data["cores"], "scheduler_options": scheduler_options(LOOPBACK)}
    options["worker_extra_args"] = ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0"]
    if "interface" in data:
        options["interface"] = data["interface"]
    else:
        options["scheduler_options"]["host"] = LOOPBACK
        options["worker_extra_args"] += ["--host", LOOPBACK]
    if data["kind"] == "lsf":
        options["use_stdin"] = True  # Else it asks a running LSF for its version.
        options["walltime"] = ":".join(data["walltime"].split(":")[:2])  # It takes no seconds.
    try:
        kind = getattr(dask_jobqueue, _KINDS[data["kind"]][0])
        return kind(**_with(options, data.get("options", {}))), data
    except (TypeError, ValueError, RuntimeError) as error:
        reason = str(error).strip().splitlines()[0]
        raise InputError(f"{path}: dask-jobqueue refuses it: {reason}") from None


def _with(ours: dict[str, Any], theirs: dict[str, Any]) -> dict[str, Any]:
    """Two of our options say where to listen, so the file's are added to those."""
    merged = ours | theirs
    merged["scheduler_options"] = ours["scheduler_options"] | theirs.get("scheduler_options", {})
    merged["worker_extra_args"] = ours["worker_extra_args"] + theirs.get("worker_extra_args", [])
    return merged


def start(path: str) -> Any:
    cluster, data = configured(path)
    try:
        if not shutil.which(program := _KINDS[data["kind"]][1]):
            raise RuntimeError(f"{program} is not on PATH")
        cluster.sync(_submit, cluster, data["jobs"])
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
