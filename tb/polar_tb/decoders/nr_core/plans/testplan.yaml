format: 1
entries:
  - id: codes.rate_matching
    requirement: Every link, mother length and way of rate matching is built and recovered on chip.
    cites: TS 38.212 5.3.1 and 5.4.1; docs/nr_core.md, Blocks
    tests: [rate_matching, random, vectors]
    covers: ["code: *", "node: *"]
  - id: codes.corners
    requirement: >-
      Padded payloads, parity-check bits and two segments decode to what was sent, at the ends of
      the legal A and G too.
    cites: TS 38.212 5.2.1, 5.3.1.2, 6.3.1.2.1 and 7.3.1; docs/channels.md, Links
    tests: [directed]
    covers: ["feature: *"]
  - id: codes.boundaries
    requirement: >-
      Each comparison of TS 38.212 clauses 5.3.1, 5.4.1 and 6.3.1.2.1 turns where it should.
    cites: TS 38.212 5.3.1, 5.4.1 and 6.3.1.2.1
    tests: [boundaries]
    covers: ["boundary: *", impl_has_enough_leaves_c]
  - id: recovery.repetition
    requirement: Copies of a bit are summed exactly, and the sum is rounded to even and saturates.
    cites: TS 38.212 5.4.1.2; docs/nr_core.md, The LLRs
    tests: [repetition]
    covers: ["sum: *", impl_adds_to_one_place_twice_c]
  - id: recovery.scrambling
    requirement: On request the LLRs are descrambled by the sequence of TS 38.211 clause 5.2.1.
    cites: TS 38.211 5.2.1; docs/nr_core.md, The configuration
    tests: [scrambling]
    covers: ["scrambled: *"]
  - id: result.segments
    requirement: Two segments give one payload without the filler bit, which passes only if both do.
    cites: TS 38.212 5.2.1 and 6.3.1.2.1; docs/nr_core.md, The result
    tests: [segments]
    covers: ["segments: *", impl_segments_share_a_beat_c, impl_segment_ends_with_its_beat_c]
  - id: result.blind
    requirement: >-
      A blind frame gives the first size that passes with any of its RNTIs, and names both.
    cites: docs/nr_core.md, Blind decoding
    tests: [blind]
    covers: ["blind: *"]
  - id: result.slots
    requirement: A search of a whole slot finds each of the user's DCIs, and reports no other.
    cites: TS 38.213 10.1; docs/nr_core.md, Blind decoding
    tests: [blind_search]
  - id: result.crc
    requirement: Every bit of every CRC is checked, and the RNTI only where it applies.
    cites: TS 38.212 5.1 and 7.3.2
    tests: [crc_bits, wrong_rnti, noise]
    covers: ["crc: *"]
  - id: result.winner
    requirement: The best path whose CRC holds wins, from any rank and any slot.
    cites: docs/arithmetic.md, Ties
    tests: [ranks, close_paths]
    covers: ["winner: *"]
  - id: flow.overlap
    requirement: >-
      The next frame is received and built while this one decodes. Gaps and back-pressure change no
      result, and a stalled beat holds.
    cites: docs/nr_core.md, Blocks; AXI4-Stream, a beat holds until it is taken
    tests: [back_to_back, stalls]
    covers: ["pauses: *", impl_result_holds_c, impl_waits_for_a_slot_c,
             impl_job_waits_for_the_port_c, caller_keeps_the_slots_apart_c]
  - id: errors.packets
    requirement: >-
      Each illegal (A, G), option or packet length gives its status, and the next frame decodes.
    cites: docs/nr_core.md, The result
    tests: [bad_packets, bad_options]
    covers: ["status: *", "status with LLR gaps: *"]
  - id: arithmetic.input
    requirement: LLRs that are zero, tied, saturated or out of range decode like the model.
    cites: docs/nr_core.md, The LLRs; docs/arithmetic.md, LLRs and Ties
    tests: [extremes, noise]
    covers: ["input: *"]
  - id: reset.anywhere
    requirement: After a reset in any state, the next frame decodes.
    cites: docs/ports.md, Ports
    tests: [reset]
    covers: ["reset: *", "fsm_reset_in_*"]
