// Full rank-order sorter: compares every pair of keys, X(X-1)/2 comparators in all, and returns the
// Y smallest in ascending order. Equal keys keep their input order. Combinational.
module polar_rank_sorter #(
  parameter  int unsigned X      = 8,
  parameter  int unsigned Y      = 8,
  parameter  int unsigned KeyW   = 8,
  localparam int unsigned IndexW = $clog2(X)
) (
  input  logic                     en_i,  // While low, the outputs are 0.
  input  logic [X-1:0][KeyW-1:0]   key_i,
  output logic [Y-1:0][KeyW-1:0]   key_o,
  output logic [Y-1:0][IndexW-1:0] index_o
);
  always_comb begin
    logic [X-1:0] ahead[X];  // ahead[i][j]: key j goes before key i.
    logic [IndexW-1:0] rank;
    ahead   = '{default: '0};
    rank    = '0;
    key_o   = '0;
    index_o = '0;
    if (en_i) begin
      for (int i = 0; i < X; i++) begin
        for (int j = i + 1; j < X; j++) begin
          ahead[i][j] = key_i[j] < key_i[i];
          ahead[j][i] = !ahead[i][j];
        end
        rank = IndexW'($countones(ahead[i]));
        for (int y = 0; y < Y; y++) begin
          if (rank == IndexW'(y)) begin
            key_o[y] |= key_i[i];
            index_o[y] |= IndexW'(i);
          end
        end
      end
    end
  end
endmodule
