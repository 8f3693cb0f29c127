format: 1
entries:
  - id: codes.rate_matching
    requirement: Every link, mother length and way of rate matching is built and recovered on chip.
    tests: [rate_matching, random, vectors]
    covers: ["code: *", "node: *"]
  - id: codes.corners
    requirement: >-
      Padded payloads, parity-check bits and two segments decode to what was sent, at the ends of
      the legal A and G too.
    tests: [directed]
    covers: ["feature: *"]
  - id: codes.boundaries
    requirement: Each comparison of TS 38.212 clauses 5.3.1, 5.4.1 and 6.3.1.2.1 turns where it should.
    tests: [boundaries]
    covers: ["boundary: *", impl_has_enough_leaves_c]
  - id: recovery.repetition
    requirement: Copies of a bit are summed exactly, and the sum is rounded to even and saturates.
    tests: [repetition]
    covers: ["sum: *", impl_adds_to_one_place_twice_c]
  - id: recovery.scrambling
    requirement: On request the LLRs are descrambled by the sequence of TS 38.211 clause 5.2.1.
    tests: [scrambling]
    covers: ["scrambled: *"]
  - id: result.segments
    requirement: Two segments give one payload without the filler bit, which passes only if both do.
    tests: [segments]
    covers: ["segments: *", impl_segments_share_a_beat_c, impl_segment_ends_with_its_beat_c]
  - id: result.blind
    requirement: A blind frame gives the first size that passes with any of its RNTIs, and names both.
    tests: [blind]
    covers: ["blind: *"]
  - id: result.slots
    requirement: A search of a whole slot finds each of the user's DCIs, and reports no other.
    tests: [blind_search]
  - id: result.crc
    requirement: Every bit of every CRC is checked, and the RNTI only where it applies.
    tests: [crc_bits, wrong_rnti, noise]
    covers: ["crc: *"]
  - id: result.winner
    requirement: The best path whose CRC holds wins, from any rank and any slot.
    tests: [ranks, close_paths]
    covers: ["winner: *"]
  - id: flow.overlap
    requirement: >-
      The next frame is received and built while this one decodes. Gaps and back-pressure change no
      result, and a stalled beat holds.
    tests: [back_to_back, stalls]
    covers: ["pauses: *", impl_result_holds_c, impl_waits_for_a_slot_c, impl_job_waits_for_the_port_c,
             caller_keeps_the_slots_apart_c]
  - id: errors.packets
    requirement: Each illegal (A, G), option or packet length gives its status, and the next frame decodes.
    tests: [bad_packets, bad_options]
    covers: ["status: *", "status with LLR gaps: *"]
  - id: arithmetic.input
    requirement: LLRs that are zero, tied, saturated or out of range decode like the model.
    tests: [extremes, noise]
    covers: ["input: *"]
  - id: reset.anywhere
    requirement: After a reset in any state, the next frame decodes.
    tests: [reset]
    covers: ["reset: *", "fsm_reset_in_*"]
