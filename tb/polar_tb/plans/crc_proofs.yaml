# Proofs of the decoders that check their CRC with polar_crc.
format: 1
proofs:
  - name: crc
    claim: A commit of up to 32 bits equals those bits taken one at a time, for CRC6, 8, 11 and 16.
    assumes: One context, a weight that is a remainder of the polynomial, and zeros beyond the new bits.
    module: crc_proof
    kind: unbounded
    depth: 5
    sizes: [Crc=1, Crc=2, Crc=3, Crc=4]
    fraig: true
    bug: [common/polar_crc.sv, "own[parent_i[l]]", "own[l]"]
