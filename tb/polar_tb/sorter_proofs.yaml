# Proofs of every list decoder.
format: 1
proofs:
  - name: rank_sorter
    claim: It returns the Y smallest keys in order, each at most once, equal ones by their index.
    module: rank_sorter_proof
    kind: combinational
    sizes: [X=4 Y=2 KeyW=8, X=8 Y=8 KeyW=8, X=8 Y=1 KeyW=10, X=16 Y=2 KeyW=8]
    bug: [common/polar_rank_sorter.sv, "key_i[j] < own.key", "key_i[j] <= own.key"]
