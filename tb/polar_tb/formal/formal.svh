// What the property files are written in. docs/formal.md describes the three runs of a proof.
`ifndef FORMAL_SVH
`define FORMAL_SVH

// Declares rst_ni: low in the first cycle, and whenever the solver raises reset_i.
`define FORMAL_RESET \
  logic powered_q = 1'b0, rst_ni; \
  always_ff @(posedge clk_i) powered_q <= 1'b1; \
  assign rst_ni = powered_q && !reset_i;

`define FORMAL_NO_RESET localparam logic rst_ni = 1'b1;

// Declares `name`, which takes any value during a reset and keeps it. What holds for it, holds for
// every value.
`define FORMAL_ANY(type_, name, choice) \
  type_ name; \
  always_ff @(posedge clk_i) if (!rst_ni) name <= (choice);

`define FORMAL_ASSERT(name, trigger, claim) \
  always_comb name: assert (!(rst_ni && (trigger)) || (claim));

`define ASSUME(name, claim) always_comb name: assume (!rst_ni || (claim));

// A lemma is proved like a claim. It looks inside the RTL, and is there to make induction work.
`ifdef FORMAL_PROOF
`define LEMMA(name, trigger, claim) `FORMAL_ASSERT(lemma_``name, trigger, claim)
`else
`define LEMMA(name, trigger, claim)
`endif

// A proof has one cover. It is reached if its negation has a counterexample.
`ifdef FORMAL_COVER
`define CLAIM(name, trigger, claim)
`define COVER(event_) `FORMAL_ASSERT(reached, event_, 1'b0)
`else
`define CLAIM(name, trigger, claim) `FORMAL_ASSERT(name, trigger, claim)
`define COVER(event_)
`endif

`endif
