# Waivers of every decoder that is built on the SR-List datapath.
format: 1
owner: model-labelled
waivers:
  - &fast
    kind: branch
    file: common/polar_psu.sv
    source: "for (genvar l = 0; l < L; l++) begin : g_slot"
    point: cond_then
    reached_with: PRESET=fast
    reason: Only a build with PRESET=fast takes this way, and that is a coverage set of srlist.
  - {<<: *fast, source: "Bypass ? stored_d"}
  - {<<: *fast, source: "idles ? '0"}
  - {<<: *fast, file: srlist/srlist_pointer_memory.sv, source: "Bypass && commit_i"}
  - {<<: *fast, file: srlist/srlist_npu_control.sv, source: "if (Budgets &&", point: if}
  - kind: branch
    file: common/polar_one_hot_mux.sv
    source: "if (en_i)"
    point: else
    instance: "*.g_one_hot.u_read"
    reason: A register file ties en_i high.

  # Signals that are constants.
  - kind: toggle
    file: common/polar_cost.sv
    source: "bits_i,"
    point: "*:1->0"
    instance: "*.u_bnu.*.u_ones"
    reason: This adder tree gives the cost of the word of all ones.
  - kind: toggle
    file: common/polar_cost.sv
    source: "bits_i,"
    point: ["*[1*", "*[2*", "*[3*", "*[4*", "*[5*", "*[6*", "*[7*", "*[8*", "*[9*"]
    instance: "*.u_bnu.*.u_known"
    reason: This adder tree gives the cost of all zeros, or of a single parity-check bit.
  - &spare
    kind: toggle
    file: common/polar_select.sv
    source: "result_o,"
    point: ["*.path[3]*", "*.path[4]*", "*.path[5]*", "*.path[6]*", "*.path[7]*",
            "*.passing[4]*", "*.passing[5]*", "*.passing[6]*", "*.passing[7]*",
            "*.metric[8]*", "*.metric[9]*", "*.metric[10]*", "*.metric[11]*"]
    reason: The result's fields have room for more than 8 paths, and for metrics of over 8 bits.
  - {<<: *spare, file: common/polar_message.sv}
