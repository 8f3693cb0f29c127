format: 1
include: [polar-dv/faults.yaml, polar-dv/one_context_faults.yaml]
equivalent:
assertions:
  - name: polar_leaves_port.caller_takes_configured
    file: plain_sc/plain_sc.sv
    after: "(unused_has_parity), .taken_i ("
    wrong: "$ || s_cfg_tvalid"
  - name: plain_sc.answer_is_offered
    file: plain_sc/plain_sc.sv
    after: ".load_i ("
    wrong: "1'b0"
