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
