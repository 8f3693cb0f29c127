format: 1
owner: model-labelled
include: [polar-dv/faults.yaml, polar-dv/one_context_faults.yaml, polar-dv/srlist/core_faults.yaml]
equivalent:
  - file: srlist/srlist_config_port.sv
    unread: ["default: state_d ="]
    reason: The way out of the unused state code, which no input can enter after a reset.
  - file: srlist/srlist_config_port.sv
    becomes: ["nodes_q - 1'b1"]
    reason: Counting down, it reaches MaxNodes after as many beats.
  - file: srlist/srlist_config_port.sv
    becomes: ["if ((state_q == CfgHeader)) begin"]
    reason: Only a handshake stores the fault and the count.
  - file: srlist/srlist_config_port.sv
    becomes: ["<= (SMax + 1'b1)"]
    reason: Both sides are powers of two, and SMax is at least 2.
  - file: srlist/srlist_config_port.sv
    becomes: ["fire = cfg_tvalid_i;"]
    reason: polar_inputs offers a beat only in a cycle in which it is taken, and asserts that.
  - file: srlist/srlist_config_port.sv
    becomes: ["end else if (1'b1) begin"]
    beside: "nodes_q <= nodes_q + 1'b1;"
    reason: >-
      The first dropped beat leaves a fault in status_o. From then on the packet is dropped whatever
      the count, and nothing uses its positions.
  - file: common/polar_ram.sv
    becomes: ["if (1'b1) words_q[write_addr_i]"]
    reason: >-
      The only RAM is the FIFO's. Its write address is a free place or, when it is full, the oldest
      entry, which is already on head_o and is not read again.
  - file: common/polar_ram.sv
    becomes: ["if (1'b1) read_data_o"]
    reason: >-
      The only RAM is the FIFO's. It reads the oldest entry again, or a free place while the FIFO is
      empty and nothing takes head_o.
assertions:
  - name: polar_channel_memory.caller_takes_loaded
    file: srlist/srlist_controller.sv
    after: "assign reject_o ="
    wrong: "$ || start_o"
  - name: polar_channel_memory.caller_releases_once
    file: common/polar_channel_memory.sv
    after: "in_use_q <="
    wrong: "1'b0"
  - name: polar_fifo.caller_no_overflow
    file: srlist/srlist.sv
    after: ".full_i ("
    wrong: "1'b0"
  - name: srlist.impl_channel_outlives_root
    file: common/polar_channel_memory.sv
    after: ".room_i ("
    wrong: "$ || release_i"
  - name: srlist_config_port.caller_takes_configured
    file: srlist/srlist.sv
    after: ".taken_i ("
    wrong: "$ || fetch"
  - name: polar_fifo.caller_waits_for_the_ram
    file: common/polar_fifo.sv
    after: "shown_q <="
    wrong: "1'b0"
  - name: polar_ram.caller_reads_elsewhere
    file: common/polar_fifo.sv
    after: ".read_i ("
    wrong: "1'b1"
