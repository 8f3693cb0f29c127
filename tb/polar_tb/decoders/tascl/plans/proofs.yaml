format: 1
include: [polar-dv/proofs.yaml, polar-dv/port_proofs.yaml, polar-dv/leaves_proofs.yaml,
  polar-dv/sorter_proofs.yaml, polar-dv/srlist/core_proofs.yaml,
          polar-dv/crc_proofs.yaml]
proofs:
  - name: llr_buffer
    claim: Frames queue once and in order, none is overwritten, and only a full ring overflows.
    assumes: Only a queued frame is popped. It looks at the RAMs' addresses, not at their data.
    module: llr_buffer_proof
    kind: unbounded
    depth: 24
    sizes: [Zeta=2, Zeta=1, Zeta=8]
    bug: [tascl/tascl_llr_buffer.sv, "Zeta + 1 && !pop_i", "Zeta + 1"]
  - name: result_order
    claim: Frames leave once and in order, with their last result, exactly when they are due.
    assumes: >-
      The decoders are stand-ins that take any time, the strong one at least 3 cycles. A result
      keeps the port busy for at least a cycle.
    module: order_proof
    kind: unbounded
    depth: 16
    sizes: [Zeta=2, Zeta=1]
    bug: [tascl/tascl_output_buffer.sv, "(fast_i || held_q != '0)", "(fast_i || held_q[0])"]
  - name: constant_latency
    claim: Whichever frames fail, each result leaves after interval + (ZETA + 1) C_l + 2 cycles.
    assumes: >-
      All frames have one interval and one C_l, and none is refused. The decoders are stand-ins: the
      strong one takes C_l, and the fast one and the result port are free again within an interval.
      The interval is 2 to 1023 cycles, and C_l 3 to 1023.
    module: latency_proof
    kind: unbounded
    depth: 30
    sizes: [Zeta=1 TimeW=10, Zeta=2 TimeW=10]
    bug: [tascl/tascl_output_buffer.sv, "left_q <= 16'd1", "left_q == 16'd0"]
  - name: special_node
    claim: >-
      A special node of the fast decoder gives the two codewords that the tie rules name, and each
      pays for the LLRs that disagree with it. With up to 4 leaves, no other codeword is cheaper.
      Only SPC2 is proved with the 7-bit LLRs of a build, and the other kinds with 4 bits.
    assumes: The node is legal, and the candidate's leaves are 0 from the node on.
    module: special_node_proof
    kind: combinational
    # Only is the place in special_e: 3 SPC, 4 SPC2, 6 Rep2. Without it, all kinds are proved.
    sizes: [Size=4 POLAR_LLR_W=4 POLAR_PM_W=5, Only=3 Size=8 POLAR_LLR_W=4 POLAR_PM_W=5,
            Only=6 Size=8 POLAR_LLR_W=4 POLAR_PM_W=5,
            Only=3 Size=8 Leaves=8 POLAR_LLR_W=4 POLAR_PM_W=5,
            Only=4 Size=8 POLAR_LLR_W=7 POLAR_PM_W=8]
    bug: [tascl/tascl_special_node.sv, "cost_t'(second.mag) - cost_t'(first.mag)",
          "cost_t'(second.mag)"]
