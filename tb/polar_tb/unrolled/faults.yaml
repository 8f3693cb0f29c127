format: 1
include: [../faults.yaml]
equivalent:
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
    after: "ahead[i][j] ="
    wrong: "!$"
  - name: unrolled_tags.impl_live_follows_status
    file: unrolled/unrolled_tags.sv
    after: "live_o <="
    wrong: "'0"
