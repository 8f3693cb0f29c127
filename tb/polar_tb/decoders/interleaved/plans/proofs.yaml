format: 1
include: [polar-dv/proofs.yaml, polar-dv/port_proofs.yaml, polar-dv/leaves_proofs.yaml,
  polar-dv/sorter_proofs.yaml, polar-dv/srlist/core_proofs.yaml,
          polar-dv/crc_proofs.yaml]
proofs:
  - name: scheduler
    claim: The two contexts never meet in the SCU, the RSU or the BNU, and each wait is bounded.
    assumes: >-
      N is legal, and only an SR node has repetitions. Nodes and jobs are otherwise free.
    module: scheduler_proof
    cut: [srlist_generator]
    kind: unbounded
    depth: 12
    sizes:
      - TR1=2 TSpc=3 TType3=3 ScuWait=13 NpuWait=5
      - TR1=7 TSpc=7 TType3=7 LeastR1=2 LeastSpc=3 LeastType3=5 ScuWait=13 NpuWait=9
    bug: [interleaved/interleaved_scheduler.sv, " && !need_i[c].finishes))", "))"]
  - name: graph_memory
    claim: Each block of LLRs has a place of its own, and every graph reads it from there.
    assumes: N and the graph are legal. It looks at the RAMs' addresses, not at their data.
    module: graph_memory_proof
    kind: unbounded
    depth: 4
    sizes: [POLAR_LLR_W=6]
    bug: [interleaved/interleaved_channel_memory.sv, "^block[4:3]}", "block[4]}"]
