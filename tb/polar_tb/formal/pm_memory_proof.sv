`include "formal.svh"

// The metric memory starts with one path, keeps what is written, and subtracts the best live metric
// from every live one.
module pm_memory_proof import polar_pkg::*, definitions_pkg::*; #(
  parameter int L = 8
) (
  input logic                 clk_i, reset_i,
  input logic [1:0]           operation_i,
  input path_t [L-1:0]        path_i,
  input logic [$clog2(L)-1:0] slot_i
);
  `FORMAL_RESET

  typedef enum logic [1:0] {Keep, Start, Write, Normalise} operation_e;

  operation_e operation, operation_q;
  path_t [L-1:0] written, path;
  path_t before_q, written_q, now;
  pm_t floor, floor_q;
  logic [$clog2(L)-1:0] slot_q;
  logic [L-1:0] live, at_floor, below_floor, well_formed;

  assign operation = rst_ni ? operation_e'(operation_i) : Start;
  assign now       = path[slot_q];

  polar_pm_memory #(.L(L)) dut (
    .clk_i, .rst_ni, .start_i(operation == Start), .write_i(operation == Write), .path_i(written),
    .normalise_i(operation == Normalise), .path_o(path), .floor_o(floor)
  );

  for (genvar l = 0; l < L; l++) begin : g_slot
    assign written[l]     = path_i[l].dead ? '1 : path_i[l];
    assign live[l]        = !path[l].dead;
    assign at_floor[l]    = path[l].pm == floor;
    assign below_floor[l] = path[l].pm < floor;
    assign well_formed[l] = live[l] || path[l] == '1;
  end

  always_ff @(posedge clk_i) begin
    {operation_q, slot_q, floor_q} <= {operation, slot_i, floor};
    {before_q, written_q}          <= {path[slot_i], written[slot_i]};
  end

  `CLAIM(dead_is_all_ones, 1, well_formed == '1)
  `CLAIM(floor_is_the_best, live != '0, (live & at_floor) != '0 && (live & below_floor) == '0)
  `CLAIM(starts_with_one_path, operation_q == Start, now == (slot_q == '0 ? '0 : '1))
  `CLAIM(stores, operation_q == Write, now == written_q)
  `CLAIM(keeps, operation_q == Keep || (operation_q == Normalise && before_q.dead), now == before_q)
  `CLAIM(subtracts_the_floor, operation_q == Normalise && !before_q.dead,
         !now.dead && now.pm == before_q.pm - floor_q)
  `COVER(operation_q == Normalise && !before_q.dead && before_q.pm == '1 && floor_q == 3)
endmodule
