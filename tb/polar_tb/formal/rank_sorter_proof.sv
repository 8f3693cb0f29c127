`include "formal.svh"

// The outputs are the Y first inputs in the order of key and index, so none comes twice.
module rank_sorter_proof #(
  parameter int X    = 8,
  parameter int Y    = 8,
  parameter int KeyW = 8
) (
  input logic                   en_i,
  input logic [X-1:0][KeyW-1:0] key_i
);
  `FORMAL_NO_RESET

  logic [Y-1:0][KeyW-1:0] key;
  logic [Y-1:0][$clog2(X)-1:0] index;
  logic [X-1:0][X-1:0] first;
  logic [Y-1:0][X-1:0] place;

  polar_rank_sorter #(.X(X), .Y(Y), .KeyW(KeyW)) dut (.en_i, .key_i, .key_o(key), .index_o(index));
  key_order #(.X(X), .KeyW(KeyW)) order (.key_i, .first_o(first));
  selection_sort #(.X(X), .Y(Y)) sorted (.first_i(first), .place_o(place));

  for (genvar y = 0; y < Y; y++) begin : g_output
    logic [X-1:0] shown;
    for (genvar x = 0; x < X; x++) assign shown[x] = index[y] == x && key[y] == key_i[x];
    `CLAIM(is_the_best_that_is_left, en_i, (place[y] & shown) != '0)
  end

  `COVER(en_i && index[0] == X - 2 && key[0] == key_i[X-1] && key[0] != '0)
endmodule
