`include "formal.svh"

// The outputs are the Y smallest inputs, each at most once, in the slots that docs/arithmetic.md
// gives under "Ties".
module partial_sorter_proof #(
  parameter int X    = 16,
  parameter int Y    = 8,
  parameter int KeyW = 8
) (
  input logic                   en_i,
  input logic [X-1:0][KeyW-1:0] key_i
);
  `FORMAL_NO_RESET

  localparam int Half = X / 2;

  logic [Y-1:0][KeyW-1:0] key;
  logic [Y-1:0][$clog2(X)-1:0] index;
  logic [Y-1:0][1:0][$clog2(Half)-1:0] met;
  logic [X-1:0][X-1:0] first;
  logic [1:0][Y-1:0][Half-1:0] place;  // In each half.
  logic [Y-1:0][X-1:0] due;
  logic [X-1:0] chosen;
  logic twice, passed_over;

  polar_partial_sorter #(.X(X), .Y(Y), .KeyW(KeyW)) dut (
    .en_i, .key_i, .key_o(key), .index_o(index), .rivals_o(met)
  );
  key_order #(.X(X), .KeyW(KeyW)) order (.key_i, .first_o(first));

  for (genvar h = 0; h < 2; h++) begin : g_half
    logic [Half-1:0][Half-1:0] own;
    for (genvar x = 0; x < Half; x++) assign own[x] = first[h*Half+x][h*Half+:Half];
    selection_sort #(.X(Half), .Y(Y)) sorted (.first_i(own), .place_o(place[h]));
  end

  for (genvar y = 0; y < Y; y++) begin : g_slot
    logic [X-1:0] rivals, shown;
    assign rivals = {place[1][Y-1-y], place[0][y]};
    for (genvar x = 0; x < X; x++) begin : g_input
      assign due[y][x] = rivals[x] && (rivals & first[x]) != '0;
      assign shown[x]  = index[y] == x && key[y] == key_i[x];
    end
    `CLAIM(takes_the_better_rival, en_i, (due[y] & shown) != '0)
    `CLAIM(names_both_rivals, en_i, place[0][y][met[y][0]] && place[1][Y-1-y][met[y][1]])
  end

  always_comb begin
    {chosen, twice, passed_over} = '0;
    for (int y = 0; y < Y; y++) begin
      twice |= (chosen & due[y]) != '0;
      chosen |= due[y];
    end
    for (int x = 0; x < X; x++) passed_over |= !chosen[x] && (first[x] & chosen) != '0;
  end

  `CLAIM(none_comes_twice, 1, !twice)
  `CLAIM(takes_the_smallest, 1, !passed_over)
  `COVER(en_i && index[Y-1] == X - 2 && index[0] == 0 && key[Y-1] == key_i[X-1] && key[0] != '0)
endmodule
