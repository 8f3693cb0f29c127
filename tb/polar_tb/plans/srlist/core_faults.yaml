# Mutants of the RTL that every decoder on the SR-List datapath has.
format: 1
owner: model-labelled
equivalent:
  - file: srlist/srlist_controller.sv
    becomes: ["shared = 4'd11"]
    reason: It is left so only for position 0, which follows no node.
  - file: srlist/srlist_controller.sv
    becomes: ["- 11'd2) >> 7"]
    reason: From stage 1 up, the shift drops the difference.
  - file: srlist/srlist_core.sv
    becomes: ["(Origin + 1'b1)"]
    reason: Every weight is multiplied by D, so the same syndromes are 0.
  - file: srlist/srlist_arithmetic.svh
    becomes: ["least[1] <= least[0]"]
    reason: They are never equal, since one index is odd and the other even.
  - file: common/polar_pm_memory.sv
    becomes: ["else if ((!path_o[l].dead))"]
    reason: A node writes in consecutive cycles until its commit, and after that the floor is 0.
  - file: common/polar_pm_memory.sv
    becomes: ["(normalise_i || (!path_o[l].dead))", "else if (1'b1) path_o[l].pm"]
    reason: >-
      Outside a commit the floor is 0 or a write wins. A dead slot always repeats a live path with a
      metric that is no lower, so it is never the floor, and nothing shows the order of the dead.
  - file: common/polar_pm_memory.sv
    becomes: ["else if (normalise_i) path_o"]
    reason: >-
      A dead slot always repeats a live path with a metric that is no lower, so it is never the
      floor, and nothing shows the order of the dead.
  - file: srlist/srlist_bnu.sv
    becomes: [".en_i ((kind_i == KindRep))", "(load_i || (kind_i == KindRep))"]
    reason: The cost of all ones is read only after a REP node's load. The gate only saves power.
  - file: srlist/srlist_flip_search.sv
    becomes: ["rank(1'b1) <= rank(1'b0)"]
    reason: They are never equal, since one index is odd and the other even.
  - file: srlist/srlist_generator.sv
    becomes: ["is_rep((info | left),", "is_rep(info, frozen & left", "is_rep(left, frozen & left"]
    reason: It is asked only whether there is an information leaf, which is already known.
  - file: srlist/srlist_npu_control.sv
    becomes: ["source_bits <= 6'(limit)"]
    reason: On a tie both are the same number.
  - file: srlist/srlist_controller.sv
    unread: ["default: state_d ="]
    reason: The way out of the unused state codes, which no input can enter after a reset.
  - file: srlist/srlist_generator.sv
    becomes: ["frozen = (~low) &"]
    reason: That adds only parity-check leaves, and a window with one is matched before it is read.
  - file: srlist/srlist_bnu.sv
    becomes: [".en_i (load_i),"]
    beside: "u_ones"
    reason: The cost of all ones is read only after a REP node's load. The gate only saves power.
  - file: srlist/srlist_bnu.sv
    becomes: ["end else if (1'b1) begin"]
    beside: "stepped = chosen"
    reason: >-
      A node's load, steps and commit follow each other directly, and between nodes nothing reads
      the slots.
  - file: srlist/srlist_flip_search.sv
    becomes: ["(step_i || (load_i))"]
    reason: A load from the RSU does not read the search. The gate only saves power.
  - file: srlist/srlist_npu.sv
    becomes: ["pinned[l ^ 1'b1][j] ="]
    reason: Every slot is pinned alike.
  - file: srlist/srlist_flip_search.sv
    becomes: ["(load_i || (!from_rsu_i))"]
    reason: It only searches more often. The gate only saves power.
  - file: srlist/srlist_npu.sv
    becomes: ["sort[c] = need_o[c].sort"]
    reason: A context that waits to sort already holds the RSU, and keeps the other from loading.
  - file: srlist/srlist_bnu.sv
    becomes: [".en_i ((!high_rate)),", ".en_i ((load_i || (!high_rate))),", ".en_i (load_i),"]
    beside: "u_known"
    reason: Only the load of a node that is not G-PC reads the cost. The gate only saves power.
  - file: srlist/srlist_bnu.sv
    becomes: ["origin: l, odd: '1,"]
    reason: Only SPC and TYPE-III nodes read it, and their Wagner step sets it first.
  - file: srlist/srlist_controller.sv
    becomes: ["2'd1} >> stage_q"]
    reason: No pass starts at stage 0, so that bit is shifted out.
  - file: srlist/srlist_llr_memory.sv
    becomes: ["if (write[q ^ 1'b1] &&"]
    reason: Up to stage 6, both banks of a pair are written in the same beat.
  - file: srlist/srlist_seu.sv
    becomes: ["(Width + 1'b1) >> t"]
    reason: The shift drops the difference.
  - file: srlist/srlist_flip_search.sv
    becomes: ["end else if (1'b1) begin"]
    beside: "offer_o <= next"
    reason: A node's steps follow its load directly, and between nodes nothing reads the offer.
  - file: srlist/srlist_scu.sv
    becomes: ["((~bits_t'(0)) + 1'b1) << length",
              "sums |= (stored_i[c][from/32*32+:32] >> from % 32);"]
    reason: No lane reads the sums beyond the quarter.
  - file: srlist/srlist_seu.sv
    becomes: ["wagner_cost(KindR1, groups_o[k])"]
    reason: The function asks only whether the kind is TYPE-III.
  - file: srlist/srlist_core.sv
    becomes: ["if (!load) info_q", "if (1'b1) info_q", "if (!npu_done) done_q", "if (1'b1) done_q"]
    reason: >-
      Only a commit reads these registers, and the instruction holds from the node's load to its
      last cycle in the NPU.
  - file: srlist/srlist_pkg.sv
    becomes: ["copy |= (sums) <<"]
    reason: The sums are 0 beyond the node's size.
  - file: srlist/srlist_flip_search.sv
    becomes: ["(step_i || ((!from_rsu_i)))"]
    reason: Only a load or a step reads the result. The gate only saves power.
  - file: srlist/srlist_core.sv
    becomes: [".context_i(1'd1)"]
    reason: >-
      With one context the SCU does not read this input.
  - file: srlist/srlist_seu.sv
    becomes: ["upper_i, (Width + 1'b1), 1'(b)"]
    reason: >-
      The further step writes beyond the array, which has no effect.
  - file: srlist/srlist_bnu.sv
    becomes: [".load_i (load_i),"]
    reason: >-
      Only a G-PC node reads the search, after its own load, and no other kind of node loads beside
      its steps. The gate only saves power.
  - file: srlist/srlist_bnu.sv
    becomes: ["refunds = slot_q[l].odd[", "refunds = step_kind_i != KindRep &&"]
    reason: In an R1 node `odd` stays 0 from the load on, and a REP node does not read the refund.
  - file: srlist/srlist_controller.sv
    becomes: ["check_q <= (header_o.interleaved && commit_o);"]
    reason: It also checks the CRC after the earlier nodes. The last check overwrites those.
  - file: srlist/srlist_core.sv
    becomes: ["other_rntis_i = '1"]
    reason: A top either connects this port, or has one RNTI and does not read it.
  - file: srlist/srlist_npu.sv
    becomes: ["if ((load_i != '0)) begin", "filled.depth != '1) begin"]
    beside: "{sr_node_q, sr_free_q} <="
    reason: >-
      Basic nodes then load these registers too, but the RSU only ever extends the newest node.
      With four sequences no node has a depth of 3.
  - file: srlist/srlist_npu.sv
    becomes: ["filled.stage, (max_sr_stage(SMax) + 1'b1))"]
    reason: No SR node is that large, and beyond the end of a node the LLRs are 0 either way.
  - file: srlist/srlist_seu.sv
    becomes: ["3'(t), ($clog2(Size) + 1) - t)", "3'(t), $clog2(Size))", "3'(t), $clog2(Size) + t)"]
    reason: A larger bound changes only the LLRs beyond the end of the half, and those are masked.
  - file: srlist/srlist_seu.sv
    becomes: ["terms[j ^ 1'b1] = 2 * j"]
    reason: The terms of a sum change places.
  - file: srlist/srlist_seu.sv
    becomes: ["((a | b)) & c"]
    reason: Where both are 1, the first term already sets the carry.
  - file: srlist/srlist_generator.sv
    becomes: ["node = '{'1, shape.reps"]
    reason: No top with a generator has fork budgets, so nothing reads the field.
  - file: srlist/srlist_pkg.sv
    becomes: ["in_byte = '1;", "[1:0] first = '1;"]
    reason: >-
      Only an empty set keeps these values. A frame that is decoded has a busy block, and that
      block has a leaf to decode.
  - file: srlist/srlist_generator.sv
    becomes: ["node = '1;"]
    reason: Every single leaf is a node, so the smallest window always overwrites it.
assertions:
  - name: polar_pm_memory.caller_one_operation
    file: srlist/srlist_core.sv
    after: ".normalise_i("
    wrong: "$ || path_write"
  - name: polar_pm_memory.caller_keeps_a_path
    file: srlist/srlist_npu.sv
    after: "assign path_o[c] ="
    wrong: "{L{dead_path()}}"
  - name: polar_psu.caller_aligned_node
    file: srlist/srlist_core.sv
    after: ".position_i("
    wrong: "$ + 10'd1"
  - name: srlist_bnu.impl_has_offer
    file: srlist/srlist_bnu.sv
    after: "assign flip ="
    wrong: "~$"
  - name: srlist_bnu.impl_keeps_parity
    file: srlist/srlist_bnu.sv
    after: "stepped.bits ^="
    wrong: "32'd0"
  - name: srlist_bnu.caller_one_step
    file: srlist/srlist_npu.sv
    after: ".wagner_i ("
    wrong: "$ || forking != '0"
  - name: srlist_controller.impl_pass_inside_tree
    file: srlist/srlist_controller.sv
    after: "if (start_o) stage_d ="
    wrong: "$ + 4'd2"
  - name: srlist_controller.impl_node_in_one_beat
    file: srlist/srlist_controller.sv
    after: "assign load_o ="
    wrong: "scu_o"
  - name: srlist_controller.caller_done_while_running
    file: srlist/srlist_core.sv
    after: "assign npu_done ="
    wrong: "$ || scu"
  - name: srlist_core.impl_decodes_k_bits
    file: common/polar_message.sv
    after: "assign cursor_o.offset ="
    wrong: "cursor_i.offset"
  - name: srlist_npu.caller_one_owner
    vacuous: With one context it is always true. It fires in the interleaved decoder.
  - name: srlist_npu.caller_pads_with_zeros
    file: srlist/srlist_scu.sv
    after: "if (j == 0 ||"
    wrong: "1'b1"
  - name: srlist_npu_control.caller_holds_node
    file: srlist/srlist_npu.sv
    after: ".node_i ("
    wrong: "$ ^ 53'(forks_o[c])"
  - name: srlist_npu_control.caller_lets_it_step
    file: srlist/srlist_npu.sv
    after: ".run_i ("
    wrong: "$ && !need_o[c].forking"
  - name: srlist_npu_control.impl_knows_its_end
    file: srlist/srlist_npu_control.sv
    after: "NpuWagner: phase_d ="
    wrong: "NpuFirst"
  - name: srlist_rsu.caller_one_stage
    file: srlist/srlist_npu.sv
    after: ".extend_i("
    wrong: "in_rsu != '0"
  - name: srlist_rsu.caller_node_fits
    file: srlist/srlist_npu.sv
    after: ".depth_i ("
    wrong: "2'd0"
