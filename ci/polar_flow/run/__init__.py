"""How jobs are scheduled, launched, cached and reported."""

from polar_flow.run.dask_pool import LOCAL, Cluster
from polar_flow.run.scheduler import Scheduler, in_threads

__all__ = ["LOCAL", "Cluster", "Scheduler", "in_threads"]
