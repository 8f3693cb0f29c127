// SPDX-License-Identifier: MIT

// Full rank-order sorter: compares every pair of keys, X(X-1)/2 comparators in all, and returns the
// Y smallest in ascending order. Equal keys keep their input order. Combinational.
//
// A key's rank is the number of keys that go before it. A bitonic network of AND and OR gates
// counts them in a thermometer code, which is faster than adders and needs no decoder.
module polar_rank_sorter #(
  parameter  int unsigned X      = 8,
  parameter  int unsigned Y      = 8,
  parameter  int unsigned KeyW   = 8,
  localparam int unsigned IndexW = $clog2(X)
) (
  input  logic                     en_i,  // While low, the outputs mean nothing.
  input  logic [X-1:0][KeyW-1:0]   key_i,
  output logic [Y-1:0][KeyW-1:0]   key_o,
  output logic [Y-1:0][IndexW-1:0] index_o
);
  typedef struct packed {
    logic [KeyW-1:0]   key;
    logic [IndexW-1:0] index;
  } entry_t;

  function automatic entry_t [Y-1:0] sort();
    // behind[j][i]: key i goes after key j. Rows of zeros fill it up to a power of two.
    logic [X-1:0] behind[2**IndexW] = '{default: '0};
    logic [X-1:0] unplaced = '1;
    entry_t [Y-1:0] sorted;
    for (int i = 0; i < X; i++) begin
      for (int j = i + 1; j < X; j++) begin
        behind[j][i] = key_i[j] < key_i[i];
        behind[i][j] = !behind[j][i];
      end
    end
    for (int run = 2; run < 2 * X; run *= 2) begin
      for (int gap = run / 2; gap > 0; gap /= 2) begin
        for (int j = 0; j < X - 1; j = ((j | gap) + 1) & ~gap) begin
          logic [IndexW-1:0] k = IndexW'(j ^ (2 * gap == run ? run - 1 : gap));
          {behind[j], behind[k]} = {behind[j] | behind[k], behind[j] & behind[k]};
        end
      end
    end
    for (int y = 0; y < Y; y++) begin  // Now behind[y][i]: the rank of key i is above y.
      logic [X-1:0] placed = unplaced & ~behind[y];
      entry_t entry = '0;
      for (int i = 0; i < X; i++) entry |= {key_i[i], IndexW'(i)} & {$bits(entry_t){placed[i]}};
      sorted[y] = entry;
      unplaced  = behind[y];
    end
    return sorted;
  endfunction

  entry_t [Y-1:0] best;

  always_comb begin
    best = 'x;
    if (en_i) best = sort();
  end

  for (genvar y = 0; y < Y; y++) begin : g_output
    assign {key_o[y], index_o[y]} = best[y];
  end
endmodule
