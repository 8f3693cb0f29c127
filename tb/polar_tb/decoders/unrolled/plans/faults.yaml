format: 1
owner: model-labelled
include: [polar-dv/faults.yaml]
equivalent:
  - file: common/polar_cost.sv
    becomes: ["bits_i[j ^ 1'b1]"]
    reason: The kernels give the same bit for every leaf.
  - file: common/polar_fifo.sv
    becomes: ["read_d = 1'b0 ?"]
    reason: clear_i is tied low.
  - file: unrolled/unrolled_crc.sv
    becomes: ["syndrome_i[origin_i[p]]"]
    reason: The mask matters only with one path, whose slot is 0 anyway.
  - file: unrolled/unrolled_g.sv
    becomes: ["llr_i[origin_i[p]]"]
    reason: The mask matters only with one path, whose slot is 0 anyway.
  - file: unrolled/unrolled_h.sv
    becomes: ["slot = right_origin_i[p];"]
    reason: The mask matters only with one path, whose slot is 0 anyway.
  - file: unrolled/unrolled_intake.sv
    becomes: ["if (1'b1) llr_o"]
    reason: A stage with no frame in it is never read. The enable only saves power.
  - file: unrolled/unrolled_select.sv
    becomes: ["= (32'(syndrome_i[p])) =="]
    reason: This code has no parity-check bits, so the syndrome is the CRC's alone.
  - file: unrolled/unrolled_select.sv
    becomes: ["== 32'({16{Masked}});"]
    reason: This code has no RNTI, so the mask is 0.
  - file: common/polar_fifo.sv
    becomes: ["(Depth) + 1'b1)"]
    reason: This top counts its own frames, and only an assertion reads full_o.
  - file: unrolled/unrolled.sv
    becomes: ["origin_i(({1'd0} + 1'b1))", "origin_i('1)"]
    reason: It is the slot in a list of one path, which the kernel that uses it masks to 0.
assertions:
  - name: polar_fifo.caller_no_overflow
    file: unrolled/unrolled_outlet.sv
    after: "assign room_o ="
    wrong: "1'b1"
  - name: unrolled_outlet.caller_starts_with_room
    file: unrolled/unrolled_intake.sv
    after: "assign llr_tready_o ="
    wrong: "state_q == IntakeHeld"
  - name: unrolled_outlet.caller_pushes_what_started
    file: unrolled/unrolled_tags.sv
    after: "assign ends_o ="
    wrong: "1'b1"
  - name: unrolled_outlet.impl_holds_under_stall
    file: unrolled/unrolled_outlet.sv
    after: "assign pop ="
    wrong: "res_tvalid_o"
  - name: unrolled_sorter.impl_best_comes_first
    file: common/polar_rank_sorter.sv
    after: "behind[j][i] ="
    wrong: "!$"
  - name: unrolled_tags.impl_live_follows_status
    file: unrolled/unrolled_tags.sv
    after: "live_o <="
    wrong: "'0"
  - name: polar_fifo.caller_waits_for_the_ram
    vacuous: It is elaborated only for a FIFO in a RAM, and this one is in registers.
