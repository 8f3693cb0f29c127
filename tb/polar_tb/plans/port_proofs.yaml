# Proofs of the ports that every decoder of 5G codes has.
format: 1
proofs:
  - name: input_registers
    claim: Each beat that a port takes is handed on once, a cycle later, to a decoder that is ready.
    assumes: The decoder stops being ready only after a last beat, or one that it says fills it.
    module: inputs_proof
    kind: unbounded
    depth: 4
    sizes: [POLAR_LLR_W=6]
    bug: [common/polar_inputs.sv, " && !cfg_fills_i;", ";"]
  - name: llr_port
    claim: Each LLR beat gets its own number and is clipped, and the packet's length is judged.
    assumes: N is legal, and holds during a packet.
    module: llr_port_proof
    kind: unbounded
    depth: 40
    sizes: [POLAR_LLR_W=6]
    bug: [common/polar_llr_port.sv, "else if (fire_i) begin", "else if (fire_i || tlast_i) begin"]
  - name: result_port
    claim: Every bit of a result leaves once and in its place, and the port holds under a stall.
    assumes: A result is loaded only while the port is free, and has at most NMax bits.
    module: result_port_proof
    kind: unbounded
    depth: 10
    sizes: [NMax=512, NMax=1024]
    bug: [common/polar_result_port.sv, "res_tready_i && res_tlast_o", "res_tlast_o"]
