// The definition of a queue: it counts the entries, and follows one that the solver picks. If any
// entry is at the head exactly after those before it have left, none is lost, doubled or overtaken.
module queue_watcher #(
  parameter type entry_t = logic,
  parameter int  Most    = 8
) (
  input  logic                       clk_i,
  input  logic                       clear_i, push_i, pick_i, pop_i,
  input  entry_t                     entry_i,
  output logic [$clog2(Most + 1)-1:0] count_o,
  output logic                       picks_o,     // This push is the one.
  output logic                       watching_o,  // It is in the queue,
  output logic [$clog2(Most + 1)-1:0] ahead_o,     // behind so many,
  output logic                       due_o,       // or at the head.
  output entry_t                     entry_o
);
  typedef logic [$clog2(Most + 1)-1:0] count_t;

  assign picks_o = push_i && pick_i && !watching_o;
  assign due_o   = watching_o && ahead_o == '0;

  always_ff @(posedge clk_i) begin
    count_o    <= clear_i ? '0 : count_o + count_t'(push_i) - count_t'(pop_i);
    watching_o <= !clear_i && (picks_o || (watching_o && !(due_o && pop_i)));
    ahead_o    <= (picks_o ? count_o : ahead_o) - count_t'(pop_i);
    if (picks_o) entry_o <= entry_i;
  end
endmodule
