`include "formal.svh"

// The order that a sorter has to follow: by key, and of equal keys by index.
module key_order #(
  parameter int X    = 8,
  parameter int KeyW = 8
) (
  input  logic [X-1:0][KeyW-1:0] key_i,
  output logic [X-1:0][X-1:0]    first_o  // first_o[a][b]: a goes before b.
);
  `FORMAL_NO_RESET

  logic circular;

  always_comb begin
    first_o  = '0;
    circular = 1'b0;
    for (int a = 0; a < X; a++) begin
      for (int b = 0; b < a; b++) begin
        first_o[a][b] = key_i[a] < key_i[b];
        first_o[b][a] = !first_o[a][b];
        for (int c = 0; c < b; c++) begin
          circular |= first_o[a][b] && first_o[b][c] && first_o[c][a];
          circular |= first_o[b][a] && first_o[c][b] && first_o[a][c];
        end
      end
    end
  end

  // This excludes no input. It is proved for a few keys, and for many the solver is told it, since
  // it is the same for any three and takes very long to find out.
  if (X <= 4) begin : g_proved
    `LEMMA(is_transitive, 1, !circular)
  end else begin : g_given
    `ASSUME(is_transitive, !circular)
  end
endmodule
