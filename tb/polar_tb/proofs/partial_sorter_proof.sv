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

  localparam int IndexW = $clog2(X);

  logic [Y-1:0][KeyW-1:0] key;
  logic [Y-1:0][IndexW-1:0] index;
  logic [X-1:0][X-1:0] first;  // first[a][b]: a goes before b, by key and then by index.
  logic [X-1:0] chosen;
  logic is_input, once, smallest, in_place;

  polar_partial_sorter #(.X(X), .Y(Y), .KeyW(KeyW)) dut (
    .en_i, .key_i, .key_o(key), .index_o(index)
  );

  always_comb begin
    for (int a = 0; a < X; a++) begin
      for (int b = 0; b < X; b++) first[a][b] = a < b ? !(key_i[b] < key_i[a]) : key_i[a] < key_i[b];
    end
  end

  always_comb begin
    {chosen, is_input, once, smallest, in_place} = 4'b1111;
    for (int x = 0; x < X; x++) begin
      logic [X/2-1:0] ahead;  // In its own half.
      for (int other = 0; other < X / 2; other++) ahead[other] = first[x/(X/2)*(X/2)+other][x];
      for (int y = 0; y < Y; y++) begin
        if (index[y] == IndexW'(x)) begin
          is_input &= key[y] == key_i[x];
          once &= !chosen[x];
          in_place &= $countones(ahead) == (x < X / 2 ? y : Y - 1 - y);
          chosen[x] = 1'b1;
        end
      end
    end
    for (int a = 0; a < X; a++) begin
      for (int b = 0; b < X; b++) smallest &= !(first[a][b] && chosen[b] && !chosen[a]);
    end
  end

  `CLAIM(outputs_are_inputs, en_i, is_input)
  `CLAIM(none_comes_twice, en_i, once)
  `CLAIM(takes_the_smallest, en_i, smallest)  // And of equal keys the earlier.
  `CLAIM(slots_follow_the_halves, en_i, in_place)
  `CLAIM(rests_at_zero, !en_i, {key, index} == '0)
  `COVER(en_i && chosen[0] && chosen[X-2] && !chosen[X-1] && key_i[0] == key_i[X-1])
endmodule
