# Proofs of the decoders that check their CRC with polar_crc and polar_downlink_crc.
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
  - name: crc_look_ahead
    claim: For CRC24C, looking 0 steps ahead gives a weight's bit 0, and each step divides by D.
    module: crc_look_ahead_proof
    kind: combinational
    sizes: [Crc=5]
    bug: [common/polar_pkg.sv, "32'hd10f893c", "32'hd10f893d"]
  - name: crc24
    claim: A commit of up to 32 bits equals those bits taken one at a time, for CRC24C.
    assumes: One commit a cycle, zeros beyond the new bits, and that the proof crc_look_ahead holds.
    module: crc_proof
    kind: unbounded
    depth: 5
    sizes: [Crc=5 LooksAhead=1, Crc=5 LooksAhead=1 Contexts=2]
    bug: [common/polar_crc.sv, "residue_t'(crc_polynomial(crc_i) >> 1)",
          "residue_t'(crc_polynomial(crc_i)) >> 1"]
  - name: crc_contexts
    claim: A start or a commit of one context acts on its own sums and leaves the other's alone.
    assumes: One commit a cycle, CRC6, a weight that is a remainder, and zeros beyond the new bits.
    module: crc_proof
    kind: unbounded
    depth: 5
    sizes: [Crc=1 Contexts=2]
    fraig: true
    bug: [common/polar_crc.sv, "else if (commit_i[c])", "else if (commit_i != '0)"]
  - name: deinterleaver
    claim: The top K bits undo the interleaver of TS 38.212 clause 5.3.1.1, and the rest are zeros.
    assumes: The unit is enabled, and K is from 25 to 164.
    module: deinterleaver_proof
    kind: combinational
    sizes: [L=2]
    bug: [common/polar_downlink_crc.sv, "138, 142, 144, 146, 164", "138, 142, 146, 146, 164"]
  - name: downlink_crc
    claim: A message passes exactly if its remainder is 0 or, masked and after 24 ones, the RNTI.
    assumes: The unit is enabled, and K is from 25 to 164.
    module: downlink_crc_proof
    kind: combinational
    sizes: [L=2 Rntis=4]
    fraig: true
    bug: [common/polar_downlink_crc.sv, "24'(rnti_i[r])", "24'(rnti_i[0])"]
