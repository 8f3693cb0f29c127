# Proofs of the decoders that use the FIFO.
format: 1
proofs:
  - name: fifo
    claim: Entries leave once and in order, and it is full at exactly its depth.
    assumes: No push when it is full or cleared, and no pop until an entry is shown.
    module: fifo_proof
    kind: unbounded
    depth: 16
    sizes: [Depth=8 Width=54, Depth=128 Width=2 InRam=1, Depth=256 Width=2 InRam=1]
    bug: [common/polar_fifo.sv, "clear_i ? write_q :", "clear_i ? read_q :"]
