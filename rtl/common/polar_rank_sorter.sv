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
  typedef struct packed {
    logic [KeyW-1:0]   key;
    logic [IndexW-1:0] index;
  } entry_t;

  function automatic entry_t [Y-1:0] sort();
    logic [X-1:0] ahead[X] = '{default: '0};  // ahead[i][j]: key j goes before key i.
    entry_t sorted[Y] = '{default: '0};
    entry_t [Y-1:0] result;
    for (int i = 0; i < X; i++) begin
      entry_t own = {key_i[i], IndexW'(i)};
      logic [IndexW-1:0] rank;
      for (int j = i + 1; j < X; j++) begin
        ahead[i][j] = key_i[j] < own.key;
        ahead[j][i] = !ahead[i][j];
      end
      rank = IndexW'($countones(ahead[i]));
      for (int y = 0; y < Y; y++) sorted[y] |= own & {$bits(entry_t){rank == IndexW'(y)}};
    end
    for (int y = 0; y < Y; y++) result[y] = sorted[y];
    return result;
  endfunction

  entry_t [Y-1:0] best;

  always_comb begin
    best = '0;
    if (en_i) best = sort();
  end

  for (genvar y = 0; y < Y; y++) begin : g_output
    assign {key_o[y], index_o[y]} = best[y];
  end
endmodule
