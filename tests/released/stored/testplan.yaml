format: 1
include: [polar-dv/testplan.yaml]
entries:
  - id: mine.status
    requirement: A refused frame has a status.
    tests: [bad_packets]
    covers: ["status: BAD_HEADER with gaps", "pauses: LLR gap + result stall", "crc: crc6 holds"]
