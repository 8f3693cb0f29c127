`include "formal.svh"

// A key's rank is the number of keys that go before it. Output y is the key of rank y.
//
// It takes two runs. The one with Distinct proves that no two keys have the same rank, which says
// nothing of the sorter. The other is told that, and proves the claim.
module ranks_proof #(
  parameter int X        = 16,
  parameter int Y        = 8,
  parameter int KeyW     = 8,
  parameter bit Distinct = 0
) (
  input logic                   en_i,
  input logic [X-1:0][KeyW-1:0] key_i
);
  `FORMAL_NO_RESET

  logic [Y-1:0][KeyW-1:0] key;
  logic [Y-1:0][$clog2(X)-1:0] index;
  logic [X-1:0][X-1:0] first;
  logic [X-1:0][X:0] rank;  // One-hot.

  polar_rank_sorter #(.X(X), .Y(Y), .KeyW(KeyW)) dut (.en_i, .key_i, .key_o(key), .index_o(index));
  key_order #(.X(X), .KeyW(KeyW)) order (.key_i, .first_o(first));

  always_comb begin
    for (int x = 0; x < X; x++) begin
      rank[x] = 1;
      for (int other = 0; other < X; other++) if (first[other][x]) rank[x] <<= 1;
    end
  end

  for (genvar x = 0; x < X; x++) begin : g_input
    for (genvar other = 0; other < x; other++) begin : g_other
      if (Distinct) begin : g_proved
        `CLAIM(ranks_differ, 1, (rank[x] & rank[other]) == '0)
      end else begin : g_given
        `ASSUME(ranks_differ, (rank[x] & rank[other]) == '0)
      end
    end
    for (genvar y = 0; y < Y * !Distinct; y++) begin : g_output
      `CLAIM(has_the_key_of_its_rank, en_i && rank[x][y], index[y] == x && key[y] == key_i[x])
    end
  end

  `COVER(en_i && index[0] == X - 2 && key[0] == key_i[X-1] && key[0] != '0)
endmodule
