# Entries that every decoder of 5G codes has.
format: 1
entries:
  - id: codes.rate_matching
    requirement: One build decodes every link, mother length and way of rate matching.
    tests: [rate_matching, random, vectors]
    covers: ["code: *"]
  - id: codes.corners
    requirement: >-
      Padded payloads, parity-check bits and two segments decode to what was sent, at the ends of
      the legal A and G too.
    tests: [directed]
    covers: ["feature: *"]
  - id: codes.plain
    requirement: A code given by any frozen set decodes, with each CRC and with none.
    tests: [plain, sparse]
    covers: ["crc: none holds", "crc: crc8 *", "crc: crc16 *"]
  - id: result.crc
    requirement: Every bit of every CRC is checked, and the RNTI only where it applies.
    tests: [crc_bits, wrong_rnti, noise]
    covers: ["crc: *"]
  - id: result.winner
    requirement: The best path whose CRC holds wins, from any rank and any slot.
    tests: [ranks]
    covers: ["winner: *"]
  - id: flow.pauses
    requirement: Gaps and back-pressure change no result, and a stalled beat holds.
    tests: [back_to_back, stalls]
    covers: ["pauses: *", impl_holds_under_stall_c]
  - id: errors.packets
    requirement: Each illegal packet gives its status, with gaps too, and the next frame decodes.
    tests: [bad_packets]
    covers: ["status: *"]
  - id: arithmetic.input
    requirement: LLRs that are zero, tied, saturated or out of range decode like the model.
    tests: [extremes, noise]
    covers: ["input: *"]
  - id: reset.anywhere
    requirement: After a reset in any state, the next frame decodes.
    tests: [reset]
    covers: ["reset: *", "fsm_reset_in_*"]
