format: 1
include: [polar-dv/faults.yaml, polar-dv/one_context_faults.yaml, polar-dv/srlist/core_faults.yaml]
equivalent:
  - {file: mine/mine.sv, becomes: ["a <= b"], beside: "least =", reason: Ties are equal.}
  - {file: mine/mine.sv, unread: ["spare ="], reason: Nothing reads it.}
assertions:
  - {name: mine.holds, file: mine/mine.sv, after: "y =", wrong: "!$"}
  - {name: mine.never, vacuous: Its trigger is tied off.}
