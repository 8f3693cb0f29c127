# Faults in the shared RTL. docs/faults.md gives the format.
format: 1
equivalent:
assertions:
  - name: polar_fifo.caller_no_underflow
    file: common/polar_fifo.sv
    after: "write_q <= write_q +"
    wrong: "1'b0"
  - name: polar_message.caller_one_context
    vacuous: With one context it is always true. It fires in the interleaved decoder.
  - name: polar_pm_memory.impl_best_is_zero
    file: common/polar_pm_memory.sv
    after: "path_o[l].pm <="
    wrong: "path_o[l].pm"
  - name: polar_result_port.caller_loads_when_free
    file: common/polar_select.sv
    after: "result_o.length ="
    wrong: "11'h7ff"
  - name: polar_result_port.impl_holds_under_stall
    file: common/polar_result_port.sv
    after: "end else if ("
    wrong: "res_tvalid_o"
  - name: polar_us_memory.caller_no_overflow
    file: common/polar_message.sv
    after: ".offset_i("
    wrong: "11'd1024"
