# Mutants that only a decoder with two contexts can show.
format: 1
owner: model-labelled
equivalent:
  - file: common/polar_message.sv
    unread: ["assign reader ="]
    reason: There is only one context to read.
  - file: common/polar_us_memory.sv
    becomes: ["[L-1:0] holds = '1;"]
    reason: >-
      Only an unwritten word keeps this value. It lies beyond the end of the message, and is masked.
  - file: srlist/srlist_npu.sv
    becomes:
      - "if (((load_i != '0) || (filled.depth != '0))) begin"
      - "if ((filled.depth != '0)) begin"
      - "if (1'b1) begin"
    beside: "{sr_node_q, sr_free_q} <="
    reason: The RSU reads these registers only in the cycle after their node's load.
  - file: srlist/srlist_npu.sv
    becomes: [".rst_ni (rst_ni),"]
    reason: drop_i is tied low.
  - file: srlist/srlist_npu_control.sv
    becomes: ["else if ((forks != '0)) phase_d = NpuFork;"]
    beside: "else if (run_i) phase_d = NpuFirst;"
    reason: Nothing keeps a sort waiting.
  - file: srlist/srlist_npu_control.sv
    becomes: ["else if (1'b1) phase_d = NpuFirst;"]
    reason: Nothing keeps a sort waiting.
  - file: srlist/srlist_npu_control.sv
    becomes: ["phase_d = need_o.finishes ?"]
    reason: stop_i is tied low.
  - file: srlist/srlist_npu_control.sv
    becomes: ["loads = (first) ||"]
    reason: The early load is overwritten by the sort's, and no other context has the BNU.
  - file: srlist/srlist_npu_control.sv
    becomes: ["if (has_parity) phase_d = NpuWagner;"]
    beside: "NpuSort: begin"
    reason: Nothing keeps a sort waiting.
  - file: srlist/srlist_rsu.sv
    becomes: ["if (1'b1) begin"]
    reason: The sort always comes in the cycle after the extension.
  - file: srlist/srlist_npu.sv
    becomes: ["{newest, oldest, loader} = '1"]
    reason: With one context, both values choose that context.
assertions:
  - name: srlist_npu.caller_serves_in_order
    vacuous: It is elaborated only with two contexts.
