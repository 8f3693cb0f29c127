# A top gets each of these entries if it has the test, and its own plan does not name that.
format: 1
entries:
  - id: limits.fields
    requirement: >-
      Each field of each packet works at both ends and with each single bit,
      and the illegal neighbours are refused.
    cites: docs/ports.md, Configuration packet, LLR packet and Result packet
    tests: [field_limits]
    covers: ["field: *", "own field: *"]
  - id: limits.downlink
    requirement: Every downlink payload size decodes to what was sent.
    cites: TS 38.212 7.3; docs/channels.md, Links
    tests: [downlink_sizes]
    covers: ["downlink size: *"]
  - id: limits.soak
    requirement: No run without a reset, no stall and no idle time is too long.
    cites: docs/regression.md, The soak test
    tests: [soak]
  - id: behaviour.noiseless
    requirement: A noiseless word decodes to what was sent, with LLRs of any size.
    cites: docs/checking.md, What CHECK=behaviour checks
    tests: [noiseless]
  - id: behaviour.crc
    requirement: A word whose CRC is corrupted is flagged.
    cites: docs/checking.md, What CHECK=behaviour checks
    tests: [corrupted_crc]
  - id: behaviour.repeats
    requirement: A frame gives the same result under any stalls, resets and neighbours.
    cites: docs/checking.md, What CHECK=behaviour checks
    tests: [repeats]
  - id: behaviour.error_rate
    requirement: The error rate lies within the declared gap of the reference list decoder's.
    cites: docs/checking.md, The error rate
    tests: [error_rate]
