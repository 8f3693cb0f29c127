format: 1
include: [polar-dv/proofs.yaml, polar-dv/sorter_proofs.yaml, polar-dv/srlist/core_proofs.yaml,
          polar-dv/crc_proofs.yaml]
proofs:
  - name: verdict
    claim: A configuration with no option is taken exactly if its link, A and G are legal.
    module: verdict_proof
    kind: combinational
    sizes: [POLAR_LLR_W=6]
    bug: [nr_core/nr_core_verdict.sv, "a < 20 ? 3 : 0", "a < 19 ? 3 : 0"]
  - name: circular_buffer
    claim: Each place reads as the sum of the LLRs that were added to it since the last clear.
    assumes: A cycle clears, reads or adds, and it adds at most one LLR to each bank.
    module: circular_buffer_proof
    kind: unbounded
    depth: 8
    sizes: [POLAR_LLR_W=6]
    bug: [nr_core/nr_core_circular_buffer.sv, "again_q ? sum_q : stored", "stored"]
  - name: frame_memory
    claim: Each LLR and each block of leaves is read from its slot, whatever is written elsewhere.
    assumes: A beat lies within a legal N, and no slot's leaves are read while they are written.
    module: frame_memory_proof
    kind: unbounded
    depth: 5
    sizes: [POLAR_LLR_W=6]
    bug: [nr_core/nr_core_frame_memory.sv, "{write_slot_i, write_row}", "{read_slot_i, write_row}"]
  - name: job_and_word_queues
    claim: Jobs and the result's words leave once and in order, and a queue is full at its depth.
    assumes: No push when it is full or cleared, and no pop until an entry is shown.
    module: fifo_proof
    kind: unbounded
    depth: 16
    sizes: [Depth=2 Width=8, Depth=32 Width=2 InRam=1]
    bug: [common/polar_fifo.sv, "clear_i ? write_q :", "clear_i ? read_q :"]
  - name: job_result
    claim: Every bit of a job's result leaves once and in its place, and holds under a stall.
    assumes: A result is loaded only while the port is free, and has at most 1024 bits.
    module: result_port_proof
    kind: unbounded
    depth: 10
    sizes: [NMax=1024]
    bug: [common/polar_result_port.sv, "res_tready_i && res_tlast_o", "res_tlast_o"]
