# Proofs of every list decoder.
format: 1
proofs:
  - name: rank_sorter
    claim: It returns the Y smallest keys in order, each at most once, equal ones by their index.
    module: rank_sorter_proof
    kind: combinational
    sizes: [X=4 Y=2 KeyW=8, X=8 Y=8 KeyW=8, X=3 Y=2 KeyW=8, X=5 Y=4 KeyW=8, X=7 Y=4 KeyW=8,
            X=11 Y=2 KeyW=8, X=16 Y=2 KeyW=8]
    bug: [common/polar_rank_sorter.sv, "key_i[j] < key_i[i]", "key_i[j] <= key_i[i]"]
