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
  - name: crc
    claim: A commit of up to 32 bits equals those bits taken one at a time, for CRC6, 8, 11 and 16.
    assumes: The weight is a remainder of the polynomial.
    module: crc_proof
    kind: unbounded
    depth: 5
    sizes: [Crc=1, Crc=2, Crc=3, Crc=4]
    fraig: true
    bug: [common/polar_crc.sv, "own[parent_i[l]]", "own[l]"]
