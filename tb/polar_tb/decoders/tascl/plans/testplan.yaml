format: 1
include: [polar-dv/testplan.yaml]
entries:
  - id: fast.nodes
    requirement: Every special node gives its two best words, in sub-codes of any number of nodes.
    cites: Xia et al. 2019, IV-C and Table III; docs/arithmetic.md, The fast decoder of TA-SCL
    tests: [special_nodes, extremes]
    covers: ["special node: *", "sub-code: *", impl_sorts_inside_a_sub_code_c, impl_nodes_tile_c,
             impl_fast_decodes_k_bits_c]
  - id: strong.nodes
    requirement: Every node of the strong decoder decodes like the model, from the LLR buffer.
    cites: Xia et al. 2019, IV-A; Ren et al. 2022, III; docs/tascl.md, Blocks
    tests: [node_shapes, noise]
    covers: ["node: *", "tied metrics: *", "saturated *", "list not full: *"]
  - id: codes.paper
    requirement: P1, P2 and P3 stream at their interval, and a burst overflows as the rule says.
    cites: Xia et al. 2019, III-B, V-A and Tables IV and V
    tests: [paper_codes]
    covers: ["outcome: overflow*", "outcome: D_l holds", "outcome: both fail"]
  - id: buffer.markov
    requirement: Every state and transition of the Markov chain, at a whole and a fractional gain.
    cites: Xia et al. 2019, III-C and Figs. 6 and 7
    tests: [markov_states]
    covers: ["markov: *", impl_frees_first_on_a_tie_c, impl_overwrites_no_frame_c]
  - id: fast.false_pass
    requirement: A wrong word that passes the fast decoder's CRC is the result.
    cites: Xia et al. 2019, III-A
    tests: [false_pass]
    covers: ["outcome: D_s holds*"]
  - id: timing.constant
    requirement: Frames start at their interval and leave in order, exactly at their latency.
    cites: Xia et al. 2019, IV-B and Fig. 10; docs/tascl.md, Interval and latency
    tests: [timings, markov_states]
    covers: ["latency: *", impl_constant_latency_c, impl_leaves_in_order_c, "impl_both_write_*",
             impl_holds_an_early_frame_c, impl_holds_for_a_new_timing_c]
  - id: buffer.full
    requirement: A stalled output holds the input back and loses or doubles no frame, up to a reset.
    cites: docs/tascl.md, Interval and latency
    tests: [full_buffers]
    covers: [impl_holds_for_the_output_c, caller_loses_no_frame_c, caller_fills_a_slot_once_c,
             caller_replaces_its_own_frame_c, "impl_reset_with_a_full_*"]
  - id: errors.options
    requirement: A reserved bit or a wrong count of leaves gives its status and harms no other.
    cites: "docs/ports.md, interleaved and tascl: the leaves, and Result packet"
    tests: [bad_options]
    covers: ["status: BAD_OPTION*", "status: TOO_LONG*"]
