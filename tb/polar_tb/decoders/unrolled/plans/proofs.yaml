format: 1
include: [polar-dv/proofs.yaml, polar-dv/fifo_proofs.yaml, polar-dv/sorter_proofs.yaml,
          crc_proofs.yaml]
proofs:
  - name: path_metric
    claim: A metric plus a cost saturates, and normalising subtracts the first of a sorted list.
    assumes: A cost is at most 31 full metrics.
    module: path_metric_proof
    kind: combinational
    sizes: [POLAR_PM_W=8, POLAR_PM_W=4, POLAR_PM_W=5, POLAR_PM_W=6, POLAR_PM_W=7, POLAR_PM_W=9,
            POLAR_PM_W=10, POLAR_PM_W=11, POLAR_PM_W=12]
    bug: [common/polar_arithmetic.svh, "sum >> $bits(pm_t) !=", "4'(sum >> $bits(pm_t)) !="]
  - name: intake
    claim: The n-th configuration and the n-th LLR packet start one frame, with their ids and LLRs.
    module: intake_proof
    kind: unbounded
    depth: 8
    sizes: [N=32]
    bug: [unrolled/unrolled_intake.sv, "IntakeHeld || starts_o", "IntakeHeld || loads"]
  - name: outlet
    claim: Every frame that started has a place; results leave once, in order, and hold in a stall.
    assumes: >-
      A frame starts only with room, and gives one result, any number of cycles later. Every bit of
      a result is stored; a generated decoder's shorter entries are checked by simulation.
    module: outlet_proof
    kind: unbounded
    depth: 14
    sizes: [Payload=12 Depth=8, Payload=64 Depth=32]
    bug: [unrolled/unrolled_outlet.sv, "open_q != count_t'(Depth)", "stored_q != count_t'(Depth)"]
  - name: fixed_words
    claim: >-
      A Rate-0 node, both candidates of a REP node and a parity-check bit pay for the LLRs that
      disagree with their word. The parity-check bit is that of the path's syndrome.
    module: fixed_words_proof
    kind: combinational
    sizes: [Size=4 POLAR_PM_W=7, Size=8 POLAR_PM_W=8, Size=32 POLAR_PM_W=8]
    fraig: true
    bug: [unrolled/unrolled_rep.sv, "add_cost(pm_i[c/2], cost)", "add_cost(pm_i[c%2], cost)"]
  - name: rate1_spc
    claim: >-
      A candidate of a Rate-1 or SPC node flips the weak bits that its number names, and pays for
      the LLRs that disagree with its word. An SPC word has even parity, by its very weakest bit.
    assumes: The candidates are all sets of flips of two paths, not the generator's choice of them.
    module: rate1_spc_proof
    kind: combinational
    sizes: [Checked=1 Size=4 Splits=3 POLAR_LLR_W=4 POLAR_PM_W=5,
            Checked=1 Size=8 Splits=1 POLAR_PM_W=8,
            Checked=0 Size=8 Splits=3 POLAR_LLR_W=4 POLAR_PM_W=5,
            Checked=0 Size=16 Splits=1 Lead=1 POLAR_LLR_W=4 POLAR_PM_W=5]
    bug: [unrolled/unrolled_rate1_spc.sv, "^{hard[P], Flips[c]}", "^hard[P]"]
