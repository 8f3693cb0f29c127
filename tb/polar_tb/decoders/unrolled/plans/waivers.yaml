# `<<: *name` repeats the waiver that is marked `&name`, with the keys after it replaced.
format: 1
owner: model-labelled
waivers:
  # Shared RTL that this top does not use.
  - &uncalled
    kind: line
    file: common/polar_arithmetic.svh
    source: "path_t dead_path"
    reason: >-
      No kernel calls these functions. An unrolled list has no dead slot, and f and g are separate
      kernels.
  - {<<: *uncalled, source: "path_t charge"}
  - {<<: *uncalled, source: "llr_t llr_child"}
  - {<<: *uncalled, kind: branch, source: "return right ?"}
  - {<<: *uncalled, kind: expression, source: "return right ?"}
  - &clear
    kind: branch
    file: common/polar_fifo.sv
    source: "= clear_i ? write_q"
    point: "cond_then"
    reason: clear_i is tied low, since only a reset drops results. The top `srlist` covers it.
  - {<<: *clear, kind: expression, point: "(clear_i==1)*"}
  - {<<: *clear, kind: toggle, source: "clear_i,", point: "clear_i:*"}
  - kind: branch
    file: common/polar_one_hot_mux.sv
    source: "if (en_i)"
    point: "else"
    reason: A register file ties en_i high.

  # The smallest decoder.
  - &one_node
    kind: line
    file: common/polar_arithmetic.svh
    source: "llr_t llr_f"
    parameters: N=32 K=1
    reason: >-
      The whole tree is one REP node, so there is no f or g kernel, and no Rate-1 or SPC kernel.
  - {<<: *one_node, source: "llr_t llr_g"}
  - {<<: *one_node, source: "larger(mag_t a"}
  - {<<: *one_node, source: "mag_t choose"}
  - kind: branch
    file: unrolled/unrolled_select.sv
    source: "if (passes[p])"
    point: "else"
    parameters: N=32 K=1
    reason: This code has no CRC, so every path passes.

  # Expressions with a constant operand. A module's name lists the parameters that differ from
  # their defaults.
  - &two_slots
    kind: expression
    file: unrolled/unrolled_g.sv
    source: "assign own"
    point: "((Before - *"
    module: "unrolled_g__H*"
    reason: Two paths enter these kernels, so the mask of the slot is the constant 1.
  - {<<: *two_slots, module: "unrolled_g__L*"}
  - &two_slots_h
    kind: expression
    file: unrolled/unrolled_h.sv
    source: "assign slot"
    point: "((Middle - *"
    module: "unrolled_h"
    reason: Two paths enter the right child, so the mask of the slot is the constant 1.
  - {<<: *two_slots_h, module: "unrolled_h__H*"}
  - {<<: *two_slots_h, module: "unrolled_h__B1_H*"}
  - &two_slots_crc
    kind: expression
    file: unrolled/unrolled_crc.sv
    source: "syndrome_i[origin_i[p]"
    point: "((Before - *"
    module: "unrolled_crc__S*"
    reason: Two paths enter these nodes, so the mask of the slot is the constant 1.
  - {<<: *two_slots_crc, module: "unrolled_crc__T*"}
  - &one_slot
    kind: expression
    file: unrolled/unrolled_g.sv
    source: "assign own"
    point: "* => 1"
    module: "unrolled_g__B1*"
    reason: With one path, both the slot and its mask are the constant 0.
  - {<<: *one_slot, file: unrolled/unrolled_h.sv, source: "assign slot", module: "*__B1_M1*"}
  - {<<: *one_slot, file: unrolled/unrolled_crc.sv, source: "[origin_i[p]", module: "*__B1*"}
  - &first_sum
    kind: expression
    file: unrolled/unrolled_crc.sv
    source: "Taps[b]"
    point: "*)[0]==1*"
    instance: "*.u_crc_28_4"
    reason: >-
      The first partial sum feeds only the node's first leaf. That leaf is frozen in a REP or SPC
      node, so the sum has no tap.
  - {<<: *first_sum, instance: "*.u_crc_4*_4"}
  - {<<: *first_sum, instance: "*.u_crc_52_4"}
  - {<<: *first_sum, instance: "*.u_crc_7*_4"}
  - &last_sum
    kind: expression
    file: unrolled/unrolled_crc.sv
    source: "Taps[b]"
    instance: "*.u_crc_40_4"
    point: "*)[1]==1*"
    reason: A REP node's information bit is its last partial sum, so no other sum has a tap.
  - {<<: *last_sum, point: "*)[2]==1*"}
  - {<<: *last_sum, instance: "*.u_crc_48_4"}
  - {<<: *last_sum, instance: "*.u_crc_48_4", point: "*)[2]==1*"}
  - {<<: *last_sum, instance: "*.u_crc_72_4"}
  - {<<: *last_sum, instance: "*.u_crc_72_4", point: "*)[2]==1*"}

  # Toggles of constant words. Verilator counts one rise for a bit that is tied high.
  - &word
    kind: toggle
    file: common/polar_cost.sv
    source: "bits_i,"
    point: "*:1->0"
    reason: The Rate-0 and REP kernels tie the word to all zeros or all ones.
  - {<<: *word, instance: "*.g_path[*", point: "*:0->1"}
  - {<<: *word, instance: "*.g_candidate[0].*", point: "*:0->1"}
  - {<<: *word, instance: "*.g_candidate[2].*", point: "*:0->1"}
  - &words
    kind: toggle
    file: unrolled/unrolled_sorter.sv
    source: "[Size-1:0]"
    instance: "*.u_sorter_32_8"
    point: "sums_i*:1->0"
    reason: A REP node's candidates are the constant words of all zeros and all ones.
  - {<<: *words, point: "sums_i[0]*"}
  - {<<: *words, point: "sums_i[2]*"}
  - {<<: *words, point: "rivals*:1->0"}
  - {<<: *words, point: "rivals[0]*"}
  - {<<: *words, point: "rivals[2]*"}
  - {<<: *words, instance: "*.u_sorter_40_4"}
  - {<<: *words, instance: "*.u_sorter_40_4", point: "sums_i[0]*"}
  - {<<: *words, instance: "*.u_sorter_40_4", point: "sums_i[2]*"}
  - {<<: *words, instance: "*.u_sorter_40_4", point: "rivals*:1->0"}
  - {<<: *words, instance: "*.u_sorter_40_4", point: "rivals[0]*"}
  - {<<: *words, instance: "*.u_sorter_40_4", point: "rivals[2]*"}
  - {<<: *words, instance: "*.u_sorter_48_4"}
  - {<<: *words, instance: "*.u_sorter_48_4", point: "sums_i[0]*"}
  - {<<: *words, instance: "*.u_sorter_48_4", point: "sums_i[2]*"}
  - {<<: *words, instance: "*.u_sorter_48_4", point: "rivals*:1->0"}
  - {<<: *words, instance: "*.u_sorter_48_4", point: "rivals[0]*"}
  - {<<: *words, instance: "*.u_sorter_48_4", point: "rivals[2]*"}
  - {<<: *words, instance: "*.u_sorter_64_8"}
  - {<<: *words, instance: "*.u_sorter_64_8", point: "sums_i[0]*"}
  - {<<: *words, instance: "*.u_sorter_64_8", point: "sums_i[2]*"}
  - {<<: *words, instance: "*.u_sorter_64_8", point: "rivals*:1->0"}
  - {<<: *words, instance: "*.u_sorter_64_8", point: "rivals[0]*"}
  - {<<: *words, instance: "*.u_sorter_64_8", point: "rivals[2]*"}
  - {<<: *words, instance: "*.u_sorter_72_4"}
  - {<<: *words, instance: "*.u_sorter_72_4", point: "sums_i[0]*"}
  - {<<: *words, instance: "*.u_sorter_72_4", point: "sums_i[2]*"}
  - {<<: *words, instance: "*.u_sorter_72_4", point: "rivals*:1->0"}
  - {<<: *words, instance: "*.u_sorter_72_4", point: "rivals[0]*"}
  - {<<: *words, instance: "*.u_sorter_72_4", point: "rivals[2]*"}

  # Toggles of metric bits that are always 0. An LLR's magnitude is at most 31.
  - &cost
    kind: toggle
    file: common/polar_cost.sv
    source: "cost_o"
    point: "cost_o[8]:*"
    reason: >-
      The largest REP node has 8 leaves, so a cost is at most 8 times 31, which fits in 8 bits.
  - {<<: *cost, point: "cost_o[9]:*"}
  - {<<: *cost, point: "cost_o[10]:*"}
  - {<<: *cost, point: "cost_o[11]:*"}
  - {<<: *cost, point: "cost_o[12]:*"}
  - &best
    kind: toggle
    file: unrolled/unrolled_rep.sv
    source: "pm_i,"
    point: "pm_i[0][*"
    reason: A sorted list enters this kernel, and the generator ties its first metric to 0.
  - {<<: *best, file: unrolled/unrolled_rate0.sv}
  - {<<: *best, file: unrolled/unrolled_select.sv}
  - &spc
    kind: toggle
    file: unrolled/unrolled_normalise.sv
    source: "pm_t"
    instance: "*.u_normalise_28_4"
    point: "*[6]:*"
    reason: >-
      The first path enters with metric 0, and each of its two candidates of an SPC node flips at
      most two bits. So both survivors have a metric of at most 62.
  - {<<: *spc, point: "*[7]:*"}
  - {<<: *spc, instance: "*.u_normalise_44_4"}
  - {<<: *spc, instance: "*.u_normalise_44_4", point: "*[7]:*"}
  - {<<: *spc, instance: "*.u_normalise_52_4"}
  - {<<: *spc, instance: "*.u_normalise_52_4", point: "*[7]:*"}
  - {<<: *spc, instance: "*.u_normalise_76_4"}
  - {<<: *spc, instance: "*.u_normalise_76_4", point: "*[7]:*"}
  - {<<: *spc, instance: "*.u_normalise_96_16"}
  - {<<: *spc, instance: "*.u_normalise_96_16", point: "*[7]:*"}
  - &rep
    kind: toggle
    file: unrolled/unrolled_normalise.sv
    source: "pm_t"
    instance: "*.u_normalise_40_4"
    point: "*[7]:*"
    reason: >-
      The first path enters with metric 0, and each of its two candidates of a REP node of 4 pays at
      most 124. So neither survivor has a larger metric.
  - {<<: *rep, instance: "*.u_normalise_48_4"}
  - {<<: *rep, instance: "*.u_normalise_72_4"}
  - kind: toggle
    file: unrolled/unrolled_normalise.sv
    source: "pm_t"
    instance: "*.u_normalise_82_2"
    point: "*[7]:*"
    reason: >-
      The first path pays at most 62 in the Rate-0 node of 2, and then at most 31 for a flip. So
      neither survivor has a metric above 93.

  # Toggles of result bits that are always 0.
  - &attempt
    kind: toggle
    file: unrolled/unrolled_outlet.sv
    source: "result_i,"
    point: "result_i.attempt*"
    reason: Only a decoder that makes several attempts at a frame sets these fields.
  - {<<: *attempt, point: "result_i.overflow*"}
  - {<<: *attempt, file: unrolled/unrolled_select.sv, source: "result_o,", point: "*.attempt*"}
  - {<<: *attempt, file: unrolled/unrolled_select.sv, source: "result_o,", point: "*.overflow*"}
  - &path
    kind: toggle
    file: unrolled/unrolled_outlet.sv
    source: "result_i,"
    point: "result_i.path[1]:*"
    reason: With two paths, `path` is at most 1 and `passing` at most 2.
  - {<<: *path, point: "result_i.pa*[2]:*"}
  - {<<: *path, point: "result_i.pa*[3]:*"}
  - {<<: *path, point: "result_i.pa*[4]:*"}
  - {<<: *path, point: "result_i.pa*[5]:*"}
  - {<<: *path, point: "result_i.pa*[6]:*"}
  - {<<: *path, point: "result_i.pa*[7]:*"}
  - &length
    kind: toggle
    file: unrolled/unrolled_outlet.sv
    source: "result_i,"
    point: "result_i.length[0]:*"
    reason: The payload's length is 64, or 0 for a refused frame.
  - {<<: *length, point: "result_i.length[1]:*"}
  - {<<: *length, point: "result_i.length[2]:*"}
  - {<<: *length, point: "result_i.length[3]:*"}
  - {<<: *length, point: "result_i.length[4]:*"}
  - {<<: *length, point: "result_i.length[5]:*"}
  - {<<: *length, point: "result_i.length[7]:*"}
  - {<<: *length, point: "result_i.length[8]:*"}
  - {<<: *length, point: "result_i.length[9]:*"}
  - {<<: *length, point: "result_i.length[10]:*"}
  - &metric
    kind: toggle
    file: unrolled/unrolled_outlet.sv
    source: "result_i,"
    point: "result_i.metric[8]:*"
    reason: The field has 12 bits, and a metric has 8.
  - {<<: *metric, point: "result_i.metric[9]:*"}
  - {<<: *metric, point: "result_i.metric[10]:*"}
  - {<<: *metric, point: "result_i.metric[11]:*"}
  - kind: toggle
    file: unrolled/unrolled_outlet.sv
    source: "res_tdata_o,"
    point: ["*[16]:*", "*[17]:*", "*[18]:*", "*[19]:*", "*[20]:*", "*[21]:*", "*[23]:*", "*[24]:*",
            "*[25]:*", "*[26]:*", "*[33]:*", "*[34]:*", "*[35]:*", "*[36]:*", "*[37]:*", "*[38]:*",
            "*[39]:*", "*[42]:*", "*[43]:*", "*[44]:*", "*[45]:*", "*[46]:*", "*[47]:*", "*[56]:*",
            "*[57]:*", "*[58]:*", "*[59]:*", "*[60]:*", "*[61]:*", "*[62]:*", "*[63]:*"]
    reason: These are the bits of a result that are waived above as constants, on their way out.
