// SPDX-License-Identifier: MIT

// What the NPU derives from a node's LLRs, at the widths of the module that includes it.

// The upper half of a node at `stage`, which is at most `top`. Beyond its end it has no meaning.
function automatic beat_t upper_half(beat_t llr, logic [2:0] stage, int unsigned top);
  beat_t upper = llr >> (LlrBits << (top - 1));
  for (int s = 1; s < top; s++) begin
    if (stage == 3'(s)) for (int j = 0; j < (1 << s) / 2; j++) upper[j] = llr[(1<<s)/2+j];
  end
  return upper;
endfunction

function automatic groups_t form_groups(kind_e kind, weak_t [1:0] least, bits_t hard);
  weak_t overall = least[1] < least[0] ? least[1] : least[0];
  return kind == KindType3 ? {least, ^(hard & 32'haaaaaaaa), ^(hard & 32'h55555555)}
                           : {{2{overall}}, {2{kind == KindSpc && ^hard}}};
endfunction

// Eq. 24.
function automatic wagner_t wagner_cost(kind_e kind, groups_t groups);
  logic unused_places = ^groups;
  return (groups.odd[0] ? wagner_t'(groups.least[0].mag) : '0)
      + (groups.odd[1] && kind == KindType3 ? wagner_t'(groups.least[1].mag) : '0);
endfunction

function automatic bits_t hard_decisions(beat_t llr);
  bits_t hard;
  for (int j = 0; j < BeatLlrs; j++) hard[j] = llr[j].neg;
  return hard;
endfunction
