// SPDX-License-Identifier: MIT

// The instruction set of the Fast-SSC decoder. Tables, figures and equations in this folder are
// those of Ercan et al., "Operation Merging for Hardware Implementations of Fast Polar Decoders".
package fastssc_pkg;
  import polar_pkg::*;

  localparam int unsigned NMax = 1024;
  localparam int unsigned LastStage = 9;  // The highest below the longest code's root.
  localparam int unsigned MaxInstructions = 1024;
  localparam int unsigned SmallLeaves = 16;  // Of the largest node that is decided whole.

  typedef logic [3:0] stage_t;
  typedef logic [4:0] row_index_t;  // Which Pe values of each half of a node.

  // Tables I and IV.
  typedef enum logic [4:0] {
    OpF = 1, OpG, OpG0, OpC, OpC0, OpPR1, OpP01, OpPRSpc, OpP0Spc, OpMl, OpRep, OpRepSpc,
    OpFx2, OpG0x2, OpCx2, OpCx3, OpC0x2, OpC0x3, OpGF, OpFG0, OpFRep, OpRepRepSpc, OpRepRate1,
    OpRate0Ml
  } op_e;

  typedef struct packed {
    logic [2:0] reserved;
    logic [3:0] parity;  // For ML: the leaves that are parity-check bits,
    logic [3:0] free;    // and those that carry information.
    op_e        op;
  } instr_t;

  // A step down the tree. Its high bit says that it goes to the right.
  typedef enum logic [1:0] {
    StepNone,
    StepF,
    StepG,
    StepG0
  } step_e;

  typedef enum logic [2:0] {
    DecideNone,
    DecideRate1,  // These two decide a right child of any size.
    DecideSpc,
    DecideMl,
    DecideRep,
    DecideRepSpc,
    DecideRepRepSpc,
    DecideRepRate1
  } decide_e;

  typedef struct packed {
    logic [1:0] rise;    // Stages from the node in hand up to the operation's largest.
    step_e      first;
    step_e      second;
    decide_e    decide;
    logic       zero;    // The left child is Rate-0, so its sums are not read.
    stage_t     least;   // The stages at which the largest node may lie. None for a bad opcode.
    stage_t     most;
  } control_t;

  // `low` is the last stage in the single word.
  function automatic control_t control_of(op_e op, stage_t low);
    stage_t wide = low + 4'd1;
    case (op)
      OpF:         return '{0, StepF, StepNone, DecideNone, 0, 3, 10};
      OpG:         return '{1, StepG, StepNone, DecideNone, 0, 3, 10};
      OpG0:        return '{0, StepG0, StepNone, DecideNone, 1, 3, 10};
      OpC:         return '{1, StepNone, StepNone, DecideNone, 0, 3, 10};
      OpC0:        return '{1, StepNone, StepNone, DecideNone, 1, 3, 10};
      OpPR1:       return '{1, StepG, StepNone, DecideRate1, 0, 3, 10};
      OpP01:       return '{0, StepG0, StepNone, DecideRate1, 1, 3, 10};
      OpPRSpc:     return '{1, StepG, StepNone, DecideSpc, 0, 3, 10};
      OpP0Spc:     return '{0, StepG0, StepNone, DecideSpc, 1, 3, 10};
      OpMl:        return '{0, StepNone, StepNone, DecideMl, 0, 2, 2};
      OpRep:       return '{0, StepNone, StepNone, DecideRep, 0, 2, 4};
      OpRepSpc:    return '{0, StepNone, StepNone, DecideRepSpc, 0, 3, 3};
      OpFx2:       return '{0, StepF, StepF, DecideNone, 0, 4, low};
      OpG0x2:      return '{0, StepG0, StepG0, DecideNone, 1, 4, low};
      OpCx2:       return '{2, StepNone, StepNone, DecideNone, 0, 4, wide};
      OpCx3:       return '{3, StepNone, StepNone, DecideNone, 0, 5, wide};
      OpC0x2:      return '{2, StepNone, StepNone, DecideNone, 1, 4, wide};
      OpC0x3:      return '{3, StepNone, StepNone, DecideNone, 1, 5, wide};
      OpGF:        return '{1, StepG, StepF, DecideNone, 0, 4, wide};
      OpFG0:       return '{0, StepF, StepG0, DecideNone, 0, 4, low};
      OpFRep:      return '{0, StepF, StepNone, DecideRep, 0, 3, 5};
      OpRepRepSpc: return '{0, StepNone, StepNone, DecideRepRepSpc, 0, 4, 4};
      OpRepRate1:  return '{0, StepNone, StepNone, DecideRepRate1, 0, 3, 3};
      OpRate0Ml:   return '{0, StepG0, StepNone, DecideMl, 1, 3, 3};
      default:     return '0;
    endcase
  endfunction

  // Where the decoder stands between two instructions.
  typedef struct packed {
    logic [9:0]         position;
    stage_t             stage;
    logic               done;     // The node's partial sums are known, and not just its LLRs.
    logic [LastStage:0] skipped;  // Bit s: the left sibling at stage s was a Rate-0 node.
  } place_t;

  // One cycle's work for the datapath.
  typedef struct packed {
    logic       feeds;     // A row goes through it. Other cycles wait, or end an SPC's search.
    logic       ends;      // The instruction's last cycle.
    logic [1:0] rise;
    step_e      first;
    step_e      second;
    decide_e    decide;
    logic       zero;
    logic [9:0] position;  // Of the largest node,
    stage_t     stage;     // and its stage.
    row_index_t row;
  } work_t;

  // Partial sums to leaf bits, or the reverse, for a node of four leaves.
  function automatic logic [3:0] transform4(logic [3:0] x);
    return {x[3], x[3] ^ x[2], x[3] ^ x[1], ^x};
  endfunction

  function automatic int unsigned record_bits(int unsigned pe);
    return 64 + 8 * (NMax + pe) / 2 + NMax / 2 + 2 * NMax;
  endfunction
endpackage
