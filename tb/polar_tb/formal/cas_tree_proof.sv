`include "formal.svh"
`include "srlist_widths.svh"

// srlist_cas_tree returns, among the even bits and among the odd ones, an eligible bit that no other
// eligible bit goes before, by magnitude and then by index.
module cas_tree_proof import polar_pkg::*, srlist_pkg::*; #(
  parameter int Size = 8,
  `SRLIST_WIDTHS
) (
  input llr_t [Size-1:0]         llr_i,
  input logic [Size-1:0]         eligible_i,
  input logic [$clog2(Size)-1:0] rival_i
);
  `FORMAL_NO_RESET

  weak_t [1:0] least;
  weak_t found;

  srlist_cas_tree #(.Size(Size)) dut (.en_i(1'b1), .llr_i, .eligible_i, .least_o(least));

  assign found = least[rival_i[0]];

  `CLAIM(is_of_its_group, !found.none, 32'(found.index) < Size && found.index[0] == rival_i[0])
  `CLAIM(is_eligible, !found.none, eligible_i[found.index] && found.mag == llr_i[found.index].mag)
  `CLAIM(goes_first, eligible_i[rival_i],
         !found.none && {found.mag, found.index} <= {llr_i[rival_i].mag, 5'(rival_i)})
  `COVER(least[0].none && !least[1].none && least[1].index == 5'(Size - 1))
endmodule
