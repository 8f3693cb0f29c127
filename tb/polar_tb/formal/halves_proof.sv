`include "formal.svh"

// The partial sorter by parts: if its two rank sorters sort, its outputs are the Y smallest of
// their 2Y keys, in the slots of the tie rule. No other key of a half is smaller than its last.
module halves_proof #(
  parameter int X    = 32,
  parameter int Y    = 8,
  parameter int KeyW = 8
) (
  input logic                   en_i,
  input logic [X-1:0][KeyW-1:0] key_i
);
  `FORMAL_NO_RESET

  logic [Y-1:0][KeyW-1:0] key, loser;
  logic [Y-1:0][$clog2(X)-1:0] index;
  logic [Y-1:0][1:0][$clog2(X)-2:0] met;

  polar_partial_sorter #(.X(X), .Y(Y), .KeyW(KeyW)) dut (
    .en_i, .key_i, .key_o(key), .index_o(index), .rivals_o(met)
  );

  `CLAIM(each_sorter_gets_its_half, 1,
         {dut.g_half[1].u_sorter.key_i, dut.g_half[0].u_sorter.key_i} == key_i)

  for (genvar y = 0; y < Y; y++) begin : g_slot
    logic [KeyW-1:0] own, rival;
    logic second;

    assign {own, rival} = {dut.key[0][y], dut.key[1][Y-1-y]};
    assign second       = rival < own;
    assign loser[y]     = second ? own : rival;

    if (y > 0) begin : g_sorted
      `ASSUME(halves_ascend, dut.key[0][y-1] <= dut.key[0][y] && dut.key[1][y-1] <= dut.key[1][y])
    end
    `CLAIM(names_both_rivals, 1, met[y] == {dut.index[1][Y-1-y], dut.index[0][y]})
    `CLAIM(takes_the_better_rival, 1,
           {key[y], index[y]} == (second ? {rival, 1'b1, met[y][1]} : {own, 1'b0, met[y][0]}))
    for (genvar other = 0; other < Y; other++) begin : g_other
      `CLAIM(takes_the_smallest, 1, key[y] <= loser[other])
    end
  end

  `COVER(index[0][$clog2(X)-1] != index[Y-1][$clog2(X)-1] && key[0] != '0)
endmodule
