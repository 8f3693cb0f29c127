format: 1
include: [polar-dv/proofs.yaml, polar-dv/port_proofs.yaml, polar-dv/fifo_proofs.yaml,
  polar-dv/sorter_proofs.yaml, polar-dv/srlist/core_proofs.yaml,
          polar-dv/crc_proofs.yaml]
proofs:
  - name: config_port
    claim: Each node of an accepted configuration is queued once, and never into a full FIFO.
    assumes: Only a configuration that is held is taken.
    module: config_port_proof
    kind: unbounded
    depth: 10
    sizes: [MaxNodes=128, MaxNodes=256]
    bug: [srlist/srlist_config_port.sv, "|| !full_i", "|| !full_i || cfg_tlast_i"]
  - name: channel_memory
    claim: It takes one packet a frame, and each LLR can be read in its place until the release.
    assumes: >-
      N is legal and holds until the frame is taken. Only a packet of the right length starts one.
    module: channel_memory_proof
    kind: unbounded
    depth: 14
    sizes: [NMax=1024 POLAR_LLR_W=6]
    bug: [common/polar_row_writer.sv, "q%2*16", "q/2*16"]
