"""Functional coverage of the SR-List decoder."""

from dataclasses import replace

from polar_model.sr_core.model import SrCore
from polar_model.sr_core.program import MAX_BUDGET
from polar_tb.coverage.common import COMMON
from polar_tb.coverage.covergroup import CoverGroup, CoverPoint
from polar_tb.coverage.fields import METRIC, own_fields
from polar_tb.decoders.srlist.fields import FIELDS
from polar_tb.sr_core.covergroups import ARITHMETIC, node_label, sample_nodes
from polar_tb.sr_core.shapes import fork_counts, legal_shapes


def _legal_nodes(model: SrCore) -> set[str]:
    if model.fast:  # A budget can allow more than the limit of a kind.
        r1, spc, type3 = (max(limit, MAX_BUDGET) for limit in model.limits)
        model = replace(model, fork_limits=(r1, spc, type3))
    nodes = (node for shape in legal_shapes(model.s_max) for node in fork_counts(shape, model))
    return {node_label(node, node.forks(model.limits)) for node in nodes}


GROUPS = (
    *COMMON,
    own_fields(*FIELDS, METRIC),
    CoverGroup("node", CoverPoint(sample_nodes, _legal_nodes)),
    *ARITHMETIC,
)
