// SPDX-License-Identifier: MIT

// Assertion macros. They are live in every simulator, and use the module's clk_i and rst_ni.
// Names that start with caller_ check the module's user; those with impl_ check the module.
`ifndef POLAR_ASSERT_SVH
`define POLAR_ASSERT_SVH

`ifdef SYNTHESIS
`define POLAR_COVER(name, event_)
// Some modules take rst_ni only for their assertions.
`define POLAR_ASSERT(name, trigger, claim) \
  logic unused_``name; \
  assign unused_``name = rst_ni;
`define POLAR_COVER_AT_RESET(name, event_)
`define POLAR_COVER_RESET(state_q, state)
`define POLAR_COVER_ARC(state_q, from, to)
`else
`define POLAR_COVER(name, event_) \
  name``_c: cover property (@(posedge clk_i) rst_ni && (event_));

// Whenever `trigger` holds, so does `claim`. The trigger is covered, so no check passes unseen.
`define POLAR_ASSERT(name, trigger, claim) \
  name``_a: assert property (@(posedge clk_i) !(rst_ni && (trigger)) || (claim)); \
  `POLAR_COVER(name, trigger)

// A reset strikes a running design while this holds, or in this state.
`define POLAR_COVER_AT_RESET(name, event_) \
  name``_c: cover property (@(posedge clk_i) $fell(rst_ni) && (event_));
`define POLAR_COVER_RESET(state_q, state) \
  `POLAR_COVER_AT_RESET(fsm_reset_in_``state, state_q == state)

// FSM coverage in Verilator finds a machine only if its reset is active high, and a state's arcs
// only if they read `state_d = condition ? A : B`. A state with more ways out needs these.
`define POLAR_COVER_ARC(state_q, from, to) \
  `POLAR_COVER(fsm_``from``_to_``to, $past(rst_ni && state_q == from) && state_q == to)
`endif

`endif
