format: 1
include: [polar-dv/faults.yaml, polar-dv/one_context_faults.yaml]
equivalent:
assertions:
  - name: plain_sc.answer_is_offered
    file: plain_sc/plain_sc.sv
    after: ".load_i ("
    wrong: "1'b0"
