# Proofs that every decoder has.
format: 1
proofs:
  - name: llr_arithmetic
    claim: f, g and clipping equal their integer definitions.
    assumes: No input is a negative zero.
    module: llr_proof
    kind: combinational
    sizes: [POLAR_LLR_W=6, POLAR_LLR_W=4, POLAR_LLR_W=5, POLAR_LLR_W=7, POLAR_LLR_W=8]
    bug: [common/polar_arithmetic.svh, " & !(opposed & (differs == '0)),", ","]
