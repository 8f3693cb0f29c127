# Proofs of the unrolled decoder's CRC.
format: 1
proofs:
  - name: syndrome
    claim: A path's syndrome is its parent's, plus a column for each partial sum that is set.
    assumes: The table holds powers of D, not the columns that the generator derives from a code.
    module: syndrome_proof
    kind: combinational
    sizes: [Before=4 Paths=4 Size=8 Crc=1, Before=1 Paths=2 Size=4 Crc=1,
            Before=2 Paths=4 Size=16 Crc=3, Before=8 Paths=8 Size=8 Crc=5]
    bug: [unrolled/unrolled_crc.sv, "sums_i[p] & Taps[b]", "sums_i[origin_i[p]] & Taps[b]"]
