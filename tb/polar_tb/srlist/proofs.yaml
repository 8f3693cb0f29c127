format: 1
include: [../proofs.yaml, ../port_proofs.yaml, ../fifo_proofs.yaml, ../sorter_proofs.yaml,
          core_proofs.yaml]
proofs:
  - name: config_port
    claim: Each node of an accepted configuration is queued once, and never into a full FIFO.
    assumes: Only a configuration that is held is taken.
    module: config_port_proof
    kind: unbounded
    depth: 10
    sizes: [MaxNodes=128, MaxNodes=256]
    bug: [srlist/srlist_config_port.sv, "(dropping || !full_i)", "(dropping || !full_i || cfg_tlast_i)"]
  - name: channel_memory
    claim: It takes one packet a frame, and each LLR can be read in its place until the release.
    assumes: N is legal, and only a packet of the right length starts a frame.
    module: channel_memory_proof
    kind: unbounded
    depth: 14
    sizes: [NMax=1024 POLAR_LLR_W=4]
    bug: [common/polar_row_writer.sv, "LlrW * (q % 2) * 16", "LlrW * (q / 2) * 16"]
