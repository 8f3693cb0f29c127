format: 1
entries:
  - id: nodes.lockstep
    requirement: Every node gives the model's LLRs, metrics, survivors, sums and syndrome.
    cites: Kestel et al. 2020, III and eqs. 1 to 13; docs/arithmetic.md, Unrolled decoders
    tests: [random, full_pipeline, wrong_leaves, vectors]
    covers: ["slot: *", impl_best_comes_first_c]
  - id: nodes.values
    requirement: LLRs that are zero, saturated or out of range, and ties, decode like the model.
    cites: docs/arithmetic.md, LLRs and Unrolled decoders
    tests: [extremes, noise, saturation]
    covers: ["value: *", "input: *"]
  - id: nodes.metrics
    requirement: A path that is far behind keeps every bit of its metric from node to node.
    cites: docs/arithmetic.md, Unrolled decoders
    tests: [large_metrics]
  - id: codes.listed
    requirement: >-
      The listed codes add SC, longer lists, the single path that ends a code with no CRC, and 5G's
      parity checks, shortening and RNTI. Each passes these tests.
    cites: Kestel et al. 2020, II-A and III-A; TS 38.212 5.3.1.2, 5.4.1.1 and 7.3.2
    tests: [directed, full_pipeline, bubbles, crc_bits]
    covers: [impl_pipeline_full_c]
  - id: result.payload
    requirement: A noiseless frame decodes to what was sent.
    cites: docs/testbench.md, What fails a run
    tests: [directed]
    covers: ["crc: one path passes"]
  - id: result.crc
    requirement: Every bit of the CRC is checked, and the best path whose CRC holds wins.
    cites: Kestel et al. 2020, III-C; TS 38.212 5.1; docs/arithmetic.md, Ties
    tests: [crc_bits, ranks]
    covers: ["crc: *", "winner: *"]
  - id: flow.throughput
    requirement: A frame starts in every cycle, and leaves after a constant latency.
    cites: Kestel et al. 2020, III-D; docs/ports.md, Timing
    tests: [full_pipeline]
    covers: [impl_pipeline_full_c, fsm_IntakeHeld_to_IntakeHeld_c]
  - id: flow.pauses
    requirement: Bubbles and back-pressure change no result, and a full queue holds the inputs back.
    cites: AXI4-Stream, a beat holds until it is taken; docs/unrolled.md, Kernels
    tests: [bubbles, full_queue]
    covers: ["pauses: *", impl_bubble_c, impl_full_c, impl_waits_for_room_c]
  - id: errors.packets
    requirement: A header of another code, or a packet of several beats, gives its status.
    cites: "docs/ports.md, unrolled: one beat a packet"
    tests: [bad_packets]
    covers: ["status: *"]
  - id: reset.anywhere
    requirement: After a reset in any state, the next frame decodes.
    cites: docs/ports.md, Ports
    tests: [reset, full_queue, bad_packets]
    covers: ["reset: *", "fsm_reset_in_*", "impl_reset_*"]
