# Proofs of the SR-List datapath, for every decoder that is built on it.
format: 1
proofs:
  - name: metric_sum
    claim: A metric plus a cost saturates and never wraps, and a dead path stays dead.
    assumes: A cost is at most 31 full metrics.
    module: charge_proof
    kind: combinational
    sizes: [POLAR_PM_W=7, POLAR_PM_W=4, POLAR_PM_W=5, POLAR_PM_W=6, POLAR_PM_W=8, POLAR_PM_W=9,
            POLAR_PM_W=10, POLAR_PM_W=11, POLAR_PM_W=12]
    bug: [common/polar_arithmetic.svh, "sum >> $bits(pm_t) != '0", "sum[$bits(pm_t)]"]
  - name: metric_memory
    claim: Normalising subtracts the best live metric from every live one; other cycles keep them.
    assumes: One operation a cycle, and a dead slot is written as all ones.
    module: pm_memory_proof
    kind: unbounded
    depth: 6
    sizes: [L=8 POLAR_PM_W=7, L=8 POLAR_PM_W=8, L=4 POLAR_PM_W=4, L=2 POLAR_PM_W=12]
    bug: [common/polar_pm_memory.sv, "normalise_i && !path_o[l].dead", "normalise_i"]
  - name: partial_sorter
    claim: It returns the Y smallest keys, each at most once, in the slots of the tie rule.
    module: partial_sorter_proof
    kind: combinational
    sizes: [X=8 Y=4 KeyW=8, X=4 Y=2 KeyW=13, X=8 Y=2 KeyW=8, X=16 Y=2 KeyW=9, X=16 Y=4 KeyW=8]
    bug: [common/polar_partial_sorter.sv, "key[1][Y-1-y] < key", "key[1][y] < key"]
  - name: best_path
    claim: The winner is the best path whose CRC holds, or else the best; ties go to the lowest slot.
    module: best_path_proof
    kind: combinational
    sizes: [L=8, L=2, L=4]
    bug: [common/polar_best_path.sv, "path_i[k] < path_i[l]", "path_i[k] <= path_i[l]"]
  - name: rank_sorter_16
    claim: Output y is the key that exactly y others go before, by key and then by index.
    module: ranks_proof
    kind: combinational
    sizes: [X=16 Y=8 KeyW=8, X=16 Y=8 KeyW=8 Distinct=1]
    bug: [common/polar_rank_sorter.sv, "2 * gap == run ? run - 1 : gap",
          "2 * gap == run && run < 16 ? run - 1 : gap"]
  - name: partial_sorter_32
    claim: It returns the Y smallest keys of its two rank sorters, in the slots of the tie rule.
    assumes: Each rank sorter's keys ascend, as rank_sorter and rank_sorter_16 prove.
    module: halves_proof
    kind: combinational
    sizes: [X=32 Y=8 KeyW=8, X=16 Y=8 KeyW=8]
    bug: [common/polar_partial_sorter.sv, "key[1][Y-1-y] < key", "key[1][y] < key"]
  - name: weakest_bit
    claim: The search finds the least reliable eligible bit of each parity; ties go to the lowest index.
    module: cas_tree_proof
    kind: combinational
    sizes: [Size=8, Size=16, Size=32]
    bug: [srlist/srlist_cas_tree.sv, "bits[from+2], bits[from+4]", "bits[from+4], bits[from+2]"]
  - name: fixed_nodes
    claim: >-
      At L=2, an R0 node, a parity-check bit and both candidates of a REP node pay for the LLRs that
      disagree with their word, and REP keeps the best by the tie rule.
    assumes: >-
      The node is legal, and its LLRs are padded with zeros and pinned as the NPU does. A dead slot
      is all ones. No node loads during another's step.
    module: bnu_proof
    kind: unbounded
    depth: 5
    # Kinds has a bit for each of kind_e: 35 is R0, REP and PC, and 28 is R1, SPC and TYPE-III.
    sizes: [Kinds=35 Size=8 POLAR_LLR_W=4 POLAR_PM_W=5]
    bug: [srlist/srlist_bnu.sv, "(load_path_i[l], ones_cost)", "(load_path_o[l], ones_cost)"]
  - name: forks
    claim: >-
      At L=2, each fork of an R1, SPC or TYPE-III node flips the least reliable bit left (eq. 17),
      mends the parity and keeps the best by the tie rule. Every word is a codeword, and its metric
      has risen by the magnitudes that disagree with it.
    assumes: >-
      The node is legal, and forks at most once for each information bit. Its LLRs are padded and
      pinned as the NPU does, or come from the RSU as `sequences` proves. A dead slot is all ones.
      No node loads during another's step.
    module: bnu_proof
    kind: unbounded
    depth: 6
    sizes: [Kinds=28 Size=4 POLAR_LLR_W=4 POLAR_PM_W=5]
    bug: [srlist/srlist_bnu.sv, "step_kind_i == KindSpc ? 2'b11 : 2'b01", "2'b01"]
  - name: sequences
    claim: >-
      Each repetition sequence of an SR node has the source LLRs of eq. 10, pays for the node's LLRs
      that disagree with its hard decisions, and has the right weakest bits, parities and cost of
      Wagner decoding. A sequence with a 1 for an R0 descendant is dead.
    assumes: The node is legal, and none of its LLRs is a negative zero.
    module: seu_proof
    kind: combinational
    sizes: [SMax=4 Stage=3 POLAR_LLR_W=4 POLAR_PM_W=5, SMax=2 Stage=2]
    fraig: true
    bug: [srlist/srlist_seu.sv, "opposed ? high : low + high", "opposed ? low : low + high"]
  - name: sequence_sort
    claim: >-
      At L=2, the RSU ranks sequences with the cost of Wagner decoding included, and hands over the
      best by the tie rule. Without a sort, each path keeps its slot.
    assumes: A sort comes after an extension.
    module: rsu_proof
    kind: unbounded
    depth: 4
    sizes: [SMax=4 POLAR_LLR_W=4 POLAR_PM_W=5]
    bug: [srlist/srlist_rsu.sv, "wagner_q[C] <= wagner[k]", "wagner_q[C] <= wagner[0]"]
