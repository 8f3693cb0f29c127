# Entries that every decoder of 5G codes has.
format: 1
entries:
  - id: codes.rate_matching
    requirement: One build decodes every link, mother length and way of rate matching.
    cites: TS 38.212 5.3.1 and 5.4.1; docs/channels.md, Links
    tests: [rate_matching, random, vectors]
    covers: ["code: *"]
  - id: codes.corners
    requirement: >-
      Padded payloads, parity-check bits and two segments decode to what was sent, at the ends of
      the legal A and G too.
    cites: TS 38.212 5.2.1, 5.3.1.2, 6.3.1.2.1 and 7.3.1; docs/channels.md, Links
    tests: [directed]
    covers: ["feature: *"]
  - id: codes.plain
    requirement: A code given by any frozen set decodes, with each CRC and with none.
    cites: docs/ports.md, Configuration packet; docs/files.md, Frozen sets
    tests: [plain, sparse]
    covers: ["crc: none holds", "crc: crc8 *", "crc: crc16 *"]
  - id: result.crc
    requirement: Every bit of every CRC is checked, and the RNTI only where it applies.
    cites: TS 38.212 5.1 and 7.3.2
    tests: [crc_bits, wrong_rnti, noise]
    covers: ["crc: *"]
  - id: result.winner
    requirement: The best path whose CRC holds wins, from any rank and any slot.
    cites: docs/arithmetic.md, Ties
    tests: [ranks]
    covers: ["winner: *"]
  - id: flow.pauses
    requirement: Gaps and back-pressure change no result, and a stalled beat holds.
    cites: AXI4-Stream, a beat holds until it is taken; docs/ports.md, Timing
    tests: [back_to_back, stalls]
    covers: ["pauses: *", impl_holds_under_stall_c]
  - id: errors.packets
    requirement: Each illegal packet gives its status, with gaps too, and the next frame decodes.
    cites: docs/ports.md, Result packet
    tests: [bad_packets]
    covers: ["status: *"]
  - id: arithmetic.input
    requirement: LLRs that are zero, tied, saturated or out of range decode like the model.
    cites: docs/arithmetic.md, LLRs and Ties
    tests: [extremes, noise]
    covers: ["input: *"]
  - id: reset.anywhere
    requirement: After a reset in any state, the next frame decodes.
    cites: docs/ports.md, Ports
    tests: [reset]
    covers: ["reset: *", "fsm_reset_in_*"]
