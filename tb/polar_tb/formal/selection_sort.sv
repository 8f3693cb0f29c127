// The definition of sorting: each place goes to the first of the inputs that are left.
module selection_sort #(
  parameter int X = 8,
  parameter int Y = 8
) (
  input  logic [X-1:0][X-1:0] first_i,  // first_i[a][b]: a goes before b.
  output logic [Y-1:0][X-1:0] place_o   // place_o[y][x]: x is the y-th.
);
  always_comb begin
    logic [X-1:0] left;
    left = '1;
    for (int y = 0; y < Y; y++) begin
      for (int x = 0; x < X; x++) place_o[y][x] = (left & ~first_i[x]) == X'(1) << x;
      left &= ~place_o[y];
    end
  end
endmodule
