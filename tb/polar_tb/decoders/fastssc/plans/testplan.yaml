format: 1
include: [polar-dv/testplan.yaml]
entries:
  - id: operations.all
    requirement: Every operation, base or merged, gives the model's LLRs and sums at every size.
    cites: Ercan et al. 2019, Tables I and IV; docs/fastssc.md, Operations
    tests: [operations, random_masks]
    covers: ["operation: *", "zero llr: *", "saturated llr: *", impl_merged_in_one_cycle_c]
  - id: operations.ml
    requirement: ML decodes any four leaves, and a parity check waits for the bits that it covers.
    cites: Ercan et al. 2019, Table I; docs/fastssc.md, Where it differs from the paper
    tests: [ml_nodes]
    covers: ["ml: *", impl_parity_waits_c, impl_longest_program_c]
  - id: operations.spc
    requirement: An SPC node of any size flips its weakest bit, the first of a tie, in any row.
    cites: Ercan et al. 2019, II-C and eqs. 7 to 10; docs/arithmetic.md, Fast-SSC
    tests: [searches, operations]
    covers: ["spc: *", impl_flips_an_earlier_row_c]
  - id: codes.paper
    requirement: N=1024 at rates 1/4, 1/2 and 3/4 decodes, merged and unmerged.
    cites: Ercan et al. 2019, IV-C and Tables V and VII
    tests: [paper_codes]
    covers: [impl_message_has_k_bits_c, impl_loads_while_decoding_c]
  - id: errors.programs
    requirement: >-
      An illegal opcode, an instruction out of place and a program that overruns or ends early each
      give their status, and the next frame decodes.
    cites: "docs/ports.md, fastssc: the leaves and a program"
    tests: [bad_programs, any_programs]
    covers: ["stopped by: *", "status: BAD_OPTION*", impl_reset_in_a_program_c]
  - id: reset.waiting
    requirement: A reset also ends an instruction that takes several cycles.
    cites: docs/ports.md, Ports
    tests: [reset_while_waiting]
