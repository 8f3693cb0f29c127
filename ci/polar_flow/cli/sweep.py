"""`polardv sweep`."""

from typing import Any

from polar_flow.cli import arguments, command, opt
from polar_flow.flows import sweep as flow
from polar_flow.flows.sweep.store import Sweep
from polar_flow.run import Cluster
from polar_model.util.names import LINKS

_CLASSES = opt.link, opt.shard, opt.sample, *opt.checking


@command(*_CLASSES, opt.seed, opt.rtl, opt.signoff_out, arguments.cluster, tops="one")
def sweep(link: str | None, shard: tuple[int, int], cluster: Cluster, **more: Any) -> bool:
    return flow.run(Sweep(links=(link,) if link else LINKS, **more), shard, cluster)
