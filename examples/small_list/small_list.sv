// A list decoder that decides one leaf in every cycle. With L = 1 it is successive cancellation.
// Of two candidates with the same metric it keeps the later, which the stock model does not.
// Latency: N + 1 cycles from start to done. `llr` and `frozen` have to hold until then.
module small_list #(
  parameter int N      = 32,
  parameter int L      = 2,
  parameter int LlrW   = 6,
  parameter int InnerW = 8,  // g saturates at this width.
  parameter bit Crc6   = 0   // The last six information bits are a CRC, which chooses the path.
) (
  input  logic                   clk,
  input  logic                   rst_n,
  input  logic                   start,
  input  logic [N-1:0][LlrW-1:0] llr,
  input  logic [N-1:0]           frozen,
  output logic                   done,  // High for one cycle. The result holds until the next start.
  output logic [N-1:0]           info,  // From bit 0 up.
  output logic [$clog2(N):0]     info_count,
  output logic                   crc_ok
);
  localparam int LogN = $clog2(N), MetricW = InnerW + LogN;
  localparam int Largest = (1 << (InnerW - 1)) - 1;

  typedef struct packed {
    logic               dead;
    logic [MetricW-1:0] metric;
    logic [5:0]         remainder;
    logic [N-1:0]       sums;
    logic [N-1:0]       info;
  } path_t;

  path_t paths_q[L], paths_d[L], candidates[2*L], best;
  logic [LogN-1:0] leaf_q;
  logic busy_q;

  function automatic int f(int a, int b);
    int size_a = a < 0 ? -a : a, size_b = b < 0 ? -b : b;
    int least = size_a < size_b ? size_a : size_b;
    return (a < 0) == (b < 0) ? least : -least;
  endfunction

  function automatic int g(int a, int b, logic sum);
    int total = sum ? b - a : b + a;
    return total > Largest ? Largest : total < -Largest ? -Largest : total;
  endfunction

  function automatic int leaf_llr(logic [N-1:0] sums, int leaf);
    int node[N];
    for (int j = 0; j < N; j++) node[j] = int'(signed'(llr[j]));
    for (int size = N / 2; size > 0; size /= 2) begin
      for (int j = 0; j < size; j++) begin
        if ((leaf & size) == 0) node[j] = f(node[j], node[size+j]);
        else node[j] = g(node[j], node[size+j], sums[(leaf&-size)-size+j]);
      end
    end
    return node[0];
  endfunction

  function automatic path_t extended(path_t path, int leaf, int value, logic decision);
    path_t next = path;
    if (decision != value < 0) next.metric += MetricW'(value < 0 ? -value : value);
    next.sums[leaf] = decision;
    for (int size = 1; size < N; size *= 2) begin  // Each node that ends at this leaf.
      for (int j = 0; j < N; j++) begin
        if ((j & size) == 0 && (j | (2 * size - 1)) == leaf) next.sums[j] ^= next.sums[j|size];
      end
    end
    if (frozen[leaf]) begin
      next.dead |= decision;
    end else begin
      next.info |= N'(decision) << info_count;
      next.remainder = {path.remainder[4:0], decision} ^ (path.remainder[5] ? 6'h21 : 6'h00);
    end
    return next;
  endfunction

  always_comb begin
    for (int p = 0; p < L; p++) begin
      automatic int value = busy_q ? leaf_llr(paths_q[p].sums, int'(leaf_q)) : 0;
      candidates[p]   = extended(paths_q[p], int'(leaf_q), value, 1'b0);
      candidates[L+p] = extended(paths_q[p], int'(leaf_q), value, 1'b1);
    end
  end

  // The paths are kept in order, the best first.
  always_comb begin
    paths_d = paths_q;
    for (int one = 0; one < 2 * L; one++) begin
      automatic int rank = 0;
      for (int other = 0; other < 2 * L; other++) begin
        automatic logic [MetricW:0] ours = {candidates[one].dead, candidates[one].metric};
        automatic logic [MetricW:0] theirs = {candidates[other].dead, candidates[other].metric};
        if (theirs < ours || (theirs == ours && other > one)) rank++;
      end
      if (rank < L) paths_d[rank] = candidates[one];
    end
  end

  always_comb begin
    {best, crc_ok} = {paths_q[0], !Crc6};
    for (int p = L - 1; p >= 0; p--) begin
      if (Crc6 && !paths_q[p].dead && paths_q[p].remainder == 0) {best, crc_ok} = {paths_q[p], 1'b1};
    end
  end
  assign info = best.info;

  always_ff @(posedge clk) begin
    if (start) begin
      for (int p = 0; p < L; p++) paths_q[p] <= '{dead: p > 0, default: '0};
      leaf_q     <= '0;
      info_count <= '0;
    end else if (busy_q) begin
      paths_q <= paths_d;
      leaf_q  <= leaf_q + 1'b1;
      if (!frozen[leaf_q]) info_count <= info_count + 1'b1;
    end
    busy_q <= rst_n && (start || (busy_q && leaf_q != '1));
    done   <= rst_n && busy_q && leaf_q == '1;
  end

  fsm_reset_in_idle_c: cover property (@(posedge clk) !rst_n && !busy_q);
  fsm_reset_in_busy_c: cover property (@(posedge clk) !rst_n && busy_q);

  logic unused_best;
  assign unused_best = ^best;
endmodule
