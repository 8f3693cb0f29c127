format: 1
include: [polar-dv/waivers.yaml, polar-dv/srlist/core_waivers.yaml]
waivers:
  - {kind: line, file: mine/mine.sv, source: "default:", reason: The state has no other value.}
  - {kind: functional, point: "status: TOO_LONG*", reason: The host never sends that.}
