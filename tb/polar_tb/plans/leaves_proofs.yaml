# Proofs of the decoders that take a code by its leaves.
format: 1
proofs:
  - name: leaves_port
    claim: Each beat of an accepted configuration is stored once, in order, and held until taken.
    assumes: >-
      Only a configuration that is held is taken. It does not look at which parity-check leaves are
      frozen, nor at a block's cursor.
    module: leaves_port_proof
    kind: unbounded
    depth: 12
    sizes: [Options=1, Options=2]
    bug: [common/polar_leaves_port.sv, "body && !dropping && beats_q", "body && beats_q"]
