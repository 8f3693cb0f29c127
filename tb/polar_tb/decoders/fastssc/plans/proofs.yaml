format: 1
include: [polar-dv/proofs.yaml, polar-dv/port_proofs.yaml, polar-dv/leaves_proofs.yaml]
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
