format: 1
include: [polar-dv/testplan.yaml]
entries:
  - id: scu.passes
    requirement: The SCU gives f and g over one or two stages, from every stored stage.
    cites: Ren et al. 2022, IV-B and eq. 2
    tests: [scu, directed]
    covers: [impl_pass_inside_tree_c, impl_node_in_one_beat_c]
  - id: npu.nodes
    requirement: Every kind, size, number of sequences and number of forks decodes like the model.
    cites: Ren et al. 2022, III-B to III-D, IV-C, IV-D and eq. 25
    tests: [npu, node_shapes]
    covers: ["node: *", impl_knows_its_end_c, impl_has_offer_c, impl_keeps_parity_c, "fsm_Npu*"]
  - id: npu.budgets
    requirement: A fast build holds a G-PC node to its fork budget. Any other budget is refused.
    cites: "docs/srlist.md, The fast preset; docs/ports.md, srlist: an instruction list"
    tests: [fork_budgets]
    covers: ["own field: node.reserved *"]
  - id: npu.ties
    requirement: Equal metrics and equal LLRs are ordered by the stated rules.
    cites: Ren et al. 2022, IV-F; docs/arithmetic.md, Ties
    tests: [sorter, extremes]
    covers: ["tied metrics: *", "input: all tied", "input: all zero"]
  - id: npu.warm_up
    requirement: A dead slot never wins while the list fills.
    cites: docs/arithmetic.md, Path metrics
    tests: [npu, node_shapes, plain]
    covers: ["list not full: *", caller_keeps_a_path_c]
  - id: arithmetic.saturation
    requirement: LLRs and metrics stop at their limits and never wrap; the best metric becomes 0.
    cites: docs/arithmetic.md, LLRs and Path metrics
    tests: [extremes, noise]
    covers:
      ["saturated metric: *", "saturated llr: *", "input: all saturated", "input: clipped",
       impl_best_is_zero_c]
  - id: psu.sums
    requirement: Each path stores the encoding of its finished left subtrees, after any copy.
    cites: Ren et al. 2022, IV-E and eq. 3
    tests: [psu, directed]
    covers: [caller_aligned_node_c, impl_decodes_k_bits_c]
  - id: flow.overlap
    requirement: The next frame loads while this one decodes, and harms neither.
    cites: Ren et al. 2022, IV-G; docs/ports.md, Timing
    tests: [back_to_back]
    covers: [impl_loads_while_decoding_c, impl_channel_outlives_root_c,
             impl_waits_for_result_port_c]
  - id: flow.fifo
    requirement: A full instruction FIFO holds the port back and loses nothing.
    cites: docs/ports.md, Timing
    tests: [long_programs]
    covers: [impl_full_c, impl_waits_for_fifo_c, "status: TOO_LONG*"]
  - id: errors.programs
    requirement: Each illegal instruction list gives its status, and the next frame decodes.
    cites: "docs/ports.md, srlist: an instruction list, and Result packet"
    tests: [bad_programs]
    covers: ["status: BAD_*"]
