// Assertion macros. They are live in every simulator, and use the module's clk_i and rst_ni.
// Names that start with caller_ check the module's user; those with impl_ check the module.
`ifndef POLAR_ASSERT_SVH
`define POLAR_ASSERT_SVH

`ifdef SYNTHESIS
`define POLAR_COVER(name, event_)
`define POLAR_ASSERT(name, trigger, claim)
`else
`define POLAR_COVER(name, event_) \
  name``_c: cover property (@(posedge clk_i) rst_ni && (event_));

// Whenever `trigger` holds, so does `claim`. The trigger is covered, so no check passes unseen.
`define POLAR_ASSERT(name, trigger, claim) \
  name``_a: assert property (@(posedge clk_i) !(rst_ni && (trigger)) || (claim)); \
  `POLAR_COVER(name, trigger)
`endif

`endif
