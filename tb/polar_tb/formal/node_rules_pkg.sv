// What docs/arithmetic.md says about the nodes of a list decoder. Nothing here calls a function of
// the RTL. A set of bits is a mask, and `size` is a constant that bounds the node.
package node_rules_pkg;
  import polar_pkg::beat_t, polar_pkg::bits_t, polar_pkg::path_t, polar_pkg::pm_t, polar_pkg::LlrW;
  import definitions_pkg::PmMax, definitions_pkg::smaller;

  typedef int numbers_t[32];
  typedef path_t [15:0] keys_t;

  function automatic bits_t first_bits(int count);
    return ~(~bits_t'(0) << count);
  endfunction

  // The even or the odd bits of a node that keeps them apart, and else all its bits.
  function automatic bits_t group_of(logic apart, logic odd);
    return !apart ? '1 : odd ? 32'haaaaaaaa : 32'h55555555;
  endfunction

  function automatic bits_t hard_of(beat_t llr, int size);
    bits_t hard = '0;
    for (int j = 0; j < size; j++) hard[j] = llr[j].neg;
    return hard;
  endfunction

  // The summed magnitudes of the LLRs that disagree with a word. They are added by halves, because
  // a solver is very slow to reorder a sum.
  function automatic int cost_of(beat_t llr, bits_t word, int size);
    numbers_t part;
    for (int j = 0; j < size; j++) part[j] = word[j] == llr[j].neg ? 0 : int'(llr[j].mag);
    for (int width = size / 2; width > 0; width /= 2) begin
      for (int j = 0; j < width; j++) part[j] += part[j+width];
    end
    return part[0];
  endfunction

  function automatic pm_t metric_of(pm_t parent, beat_t llr, bits_t word, int size);
    return pm_t'(smaller(int'(parent) + cost_of(llr, word, size), PmMax));
  endfunction

  // The first bit with the least number, as a set. It is empty if `among` is.
  function automatic bits_t least_of(numbers_t number, bits_t among, int size);
    bits_t least = '0;
    for (int j = 0; j < size; j++) begin
      least[j] = among[j];
      for (int i = 0; i < size; i++) begin
        if (i < j) least[j] &= !among[i] || number[j] < number[i];
        if (i > j) least[j] &= !among[i] || !(number[i] < number[j]);
      end
    end
    return least;
  endfunction

  function automatic bits_t weakest_of(beat_t llr, bits_t among, int size);
    numbers_t magnitude = '{default: 0};
    for (int j = 0; j < size; j++) magnitude[j] = int'(llr[j].mag);
    return least_of(magnitude, among, size);
  endfunction

  // Wagner decoding: the weakest bit of a group whose hard decisions have odd parity, or none.
  function automatic bits_t repair_of(beat_t llr, bits_t group, int size);
    return ^(hard_of(llr, size) & group) ? weakest_of(llr, group, size) : '0;
  endfunction

  // Of a set of one bit, or 0 for the empty set.
  function automatic int magnitude_at(beat_t llr, bits_t one, int size);
    int magnitude = 0;
    for (int j = 0; j < size; j++) if (one[j]) magnitude = int'(llr[j].mag);
    return magnitude;
  endfunction

  // A set of one bit, in the format of the SR-List core's weak_t.
  function automatic logic [LlrW+4:0] described(beat_t llr, bits_t one, int size);
    logic [4:0] index = '0;
    for (int j = 0; j < size; j++) if (one[j]) index = 5'(j);
    return {one == '0, (LlrW - 1)'(magnitude_at(llr, one, size)), index};
  endfunction

  // Of the `count` candidates from `first` on, the one that exactly `rank` others go before.
  function automatic logic [3:0] ranked(keys_t key, int first, int count, int rank);
    logic [3:0] found = 4'(first);
    for (int j = first; j < first + count; j++) begin
      logic [3:0] ahead = '0;
      for (int i = first; i < first + count; i++) begin
        ahead += 4'(i < j ? key[i] <= key[j] : key[i] < key[j]);
      end
      if (ahead == 4'(rank)) found = 4'(j);
    end
    return found;
  endfunction

  // The candidate that a sort of two halves puts into `slot`.
  function automatic logic [3:0] survivor_of(keys_t key, int half, int slots, int slot);
    logic [3:0] own = ranked(key, 0, half, slot), rival = ranked(key, half, half, slots - 1 - slot);
    return key[rival] < key[own] ? rival : own;
  endfunction
endpackage
