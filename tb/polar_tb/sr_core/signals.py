"""What a wave viewer shows of the blocks that several tops share."""

_TRACED = (
    "frame_i", "node_i.kind", "node_i.position", "node_i.stage", "node_i.depth", "node_i.reps",
    "load_i", "commit_i", "valid_o", "path_i", "parent_i",
)  # fmt: skip


def node_and_paths(trace: str) -> list[str]:
    """Return the inputs of an `srlist_trace`: the node that is being decoded, and the list."""
    return [f"{trace}.{name}" for name in _TRACED]


def core(path: str) -> list[str]:
    return [f"{path}.u_controller.state_q", *node_and_paths(f"{path}.u_trace")]
