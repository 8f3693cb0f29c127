format: 1
include: [polar-dv/proofs.yaml, polar-dv/port_proofs.yaml, polar-dv/leaves_proofs.yaml,
          polar-dv/crc_proofs.yaml]
proofs:
  - name: program_port
    claim: Each beat of leaves and program is written once, in order, to the half that is not read.
    assumes: Only a configuration that is held is taken. It looks at the RAMs' ports.
    module: program_port_proof
    kind: unbounded
    depth: 14
    sizes: [POLAR_LLR_W=6]
    bug: [fastssc/fastssc_config_port.sv, "in_program_q && cfg_tvalid_i", "in_program_q"]
  - name: root_memory
    claim: It takes one packet a frame, and each LLR can be read in its place, one bit narrower.
    assumes: N is legal, and holds until the frame is taken.
    module: root_memory_proof
    kind: unbounded
    depth: 14
    sizes: [Pe=64 POLAR_LLR_W=6]
    bug: [fastssc/fastssc_channel_memory.sv, "beat >= half_beats", "beat > half_beats"]
  - name: leaf_nodes
    claim: >-
      ML, Rep, RepSPC and Rep-Rate1 nodes are decided by their definitions, ties too. So is Rep-RepSPC
      with LLRs of 4 bits, which is narrower than any legal build.
    assumes: No input is a negative zero, no free leaf is forced, and a Rep node is padded with zeros.
    module: leaf_proof
    kind: combinational
    # Decide is the place in decide_e: 3 ML, 4 Rep, 5 RepSPC, 6 Rep-RepSPC, 7 Rep-Rate1.
    sizes: [Decide=5 POLAR_LLR_W=6, Decide=3 POLAR_LLR_W=6, Decide=4 POLAR_LLR_W=6,
            Decide=7 POLAR_LLR_W=6, Decide=6 POLAR_LLR_W=4]
    fraig: true
    bug: [fastssc/fastssc_rep_spc.sv, "{right[b][j], 2'(j)}", "{right[b][j], 2'(j ^ 1)}"]
  - name: spc_node
    claim: The parity and the first weakest LLR of an SPC node are found, at the stated latency.
    assumes: The node is one row, and its stage holds until the search ends.
    module: spc_proof
    kind: unbounded
    depth: 6
    sizes: [Pe=16 POLAR_LLR_W=6]
    bug: [fastssc/fastssc_spc.sv, "2 * j >= 1 << stage_i", "2 * j > 1 << stage_i"]
