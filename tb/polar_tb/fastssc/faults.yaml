format: 1
include: [../faults.yaml, ../one_context_faults.yaml]
equivalent:
assertions:
  - name: polar_leaves_port.caller_takes_configured
    file: fastssc/fastssc_controller.sv
    after: "assign taken_o ="
    wrong: "state_q == CtrlIdle"
  - name: fastssc_channel_memory.caller_takes_loaded
    file: fastssc/fastssc_controller.sv
    after: "assign taken_o ="
    wrong: "state_q == CtrlIdle"
  - name: fastssc_config_port.impl_leaves_before_program
    file: fastssc/fastssc_config_port.sv
    after: ".cfg_tlast_i ("
    wrong: "cfg_tlast_i"
  - name: fastssc_controller.impl_stays_in_the_tree
    file: fastssc/fastssc_controller.sv
    after: "if (taken_o) place_d ="
    wrong: "place_t'{stage: 4'd10, default: '0}"
  - name: fastssc_controller.impl_channel_outlives_root
    file: fastssc/fastssc_controller.sv
    after: "assign leaves_root ="
    wrong: "ends"
  - name: fastssc_controller.impl_merged_in_one_cycle
    file: fastssc/fastssc_controller.sv
    after: "assign rows ="
    wrong: "$ + 6'd1"
  - name: fastssc_controller.caller_message_follows
    file: fastssc/fastssc_message.sv
    after: "assign commit ="
    wrong: "running_i"
  - name: fastssc_datapath.impl_flips_inside_the_child
    file: fastssc/fastssc_spc.sv
    after: "if (stage_i <= 4) weakest_o ="
    wrong: "9'd100"
  - name: fastssc_datapath.caller_small_nodes_are_stored
    file: fastssc/fastssc.sv
    after: ".at_root_i ("
    wrong: "1'b1"
  - name: fastssc_message.caller_adds_to_open_blocks
    file: fastssc/fastssc_datapath.sv
    after: "assign position_o ="
    wrong: "10'd0"
  - name: fastssc_message.impl_message_has_k_bits
    file: fastssc/fastssc_message.sv
    after: "else if (commit) cursor_q <="
    wrong: "cursor_q"
