format: 1
include: [polar-dv/testplan.yaml]
entries:
  - id: generator.nodes
    requirement: From the leaves alone, the generator gives the model's nodes, one a cycle.
    cites: Ren et al. 2024, V-A to V-C
    tests: [generator, node_shapes, random_masks]
    covers: ["node: *", impl_early_parity_c, impl_pass_inside_tree_c]
  - id: npu.arithmetic
    requirement: Ties, saturation and a list that is not full follow the stated rules.
    cites: docs/arithmetic.md, LLRs, Path metrics and Ties
    tests: [node_shapes, extremes]
    covers: ["tied metrics: *", "saturated *", "list not full: *"]
  - id: schedule.pairs
    requirement: Any two kinds of node share the units, and a lone frame needs no partner.
    cites: Ren et al. 2024, III-A and III-B1; docs/interleaved.md, Schedule
    tests: [random_masks, back_to_back, random]
    covers: ["pair: *", "stall: *", impl_one_owner_of_the_scu_c, caller_one_owner_c,
             impl_one_commit_c, impl_never_starves_c]
  - id: schedule.overlap
    requirement: S1 overlaps two nodes in the NPU exactly when its rule allows.
    cites: Ren et al. 2024, IV-B; docs/interleaved.md, Schedule
    tests: [modes, random_masks]
    covers: ["overlap: *", "strategies: *"]
  - id: schedule.forks
    requirement: Under S2 each node forks as often as the rule demands, no more and no less.
    cites: Ren et al. 2024, IV-C; docs/interleaved.md, Schedule
    tests: [modes, back_to_back]
    covers: ["cut: *"]
  - id: graphs.attempts
    requirement: The first graph whose CRC holds gives the result, or else the last.
    cites: Ren et al. 2024, II-D; docs/interleaved.md, Modes and graphs
    tests: [graph_attempts]
    covers: ["attempt: *", impl_no_bank_conflict_c, "impl_dropped_*"]
  - id: modes.order
    requirement: The mode changes with any frame. Only Mode III overtakes; each frame leaves once.
    cites: Ren et al. 2024, III-B and Fig. 6; docs/interleaved.md, Modes and graphs
    tests: [modes]
    covers: ["mode change: *", "overtaken: *", impl_overtakes_c, impl_waits_for_its_turn_c,
             impl_arrives_once_c, impl_leaves_once_c, impl_two_verdicts_at_once_c]
  - id: memory.isolation
    requirement: No context reads the other's rows, or a frame that still loads.
    cites: Ren et al. 2024, III-A; docs/interleaved.md, Blocks
    tests: [back_to_back]
    covers: [impl_reads_its_own_rows_c, impl_context_owns_its_buffer_c,
             impl_reads_its_own_frame_c, caller_reads_no_loading_frame_c]
  - id: flow.two_frames
    requirement: Back-pressure and a reset with two frames in flight harm nothing after them.
    cites: AXI4-Stream, a beat holds until it is taken; docs/ports.md, Ports
    tests: [modes, reset_in_pairs]
    covers: [impl_stalled_with_two_in_flight_c, impl_reset_with_two_frames_c, impl_waits_for_room_c]
  - id: errors.options
    requirement: A bad mode, graph or count of leaves gives its status and harms neither frame.
    cites: "docs/ports.md, interleaved and tascl: the leaves, and Result packet"
    tests: [bad_options]
    covers: ["status: BAD_OPTION*", "status: BAD_GRAPH*", "status: TOO_LONG*"]
