"""Proofs that a mutant is equivalent, on a small design of which every answer is known."""

from dataclasses import dataclass

import pytest

from polar_flow.flows.mutate import elaboration, miter, proof_scope
from polar_flow.flows.mutate.mutant import Mutant
from polar_flow.tools.build import Build
from polar_tb.dut.registry import load_spec
from polar_tb.dut.spec import BuildConfig

RTL = """
package numbers;
  function automatic logic [3:0] larger(logic [3:0] a, b);
    return a > b ? a : b;
  endfunction
endpackage

module sink (input logic clk_i, input logic [3:0] used_i, ignored_i, output logic [3:0] sum_o);
  always_ff @(posedge clk_i) sum_o <= sum_o + used_i;
endmodule

module counter import numbers::*; (
  input logic clk_i, rst_ni, tied_i, en_i, input logic [3:0] a_i,
  output logic [3:0] used_o, ignored_o, open_o, maybe_o, output logic late_o, held_o
);
  logic [1:0] state_q;
  logic [5:0] age_q;
  always_ff @(posedge clk_i) begin
    state_q <= !rst_ni || state_q == 2'd2 ? 2'd0 : state_q + 2'd1;
    age_q <= rst_ni ? age_q + 6'd1 : 6'd0;
    if (!rst_ni) held_o <= 1'b0;
  end
  assign used_o = tied_i ? larger(a_i, 4'd7) : 4'd3;
  assign ignored_o = a_i + 4'd5;
  assign open_o = a_i + 4'd6;
  assign late_o = rst_ni && (age_q == 6'd50 || state_q == 2'd3);
  assign maybe_o = en_i ? a_i : 'x;
endmodule

module top (
  input logic clk_i, rst_ni, en_i, input logic [3:0] a_i,
  output logic [3:0] sum_o, maybe_o, output logic late_o, held_o
);
  logic [3:0] used, ignored;
  counter u_counter (.*, .tied_i(1'b1), .used_o(used), .ignored_o(ignored), .open_o());
  for (genvar i = 0; i < 1; i++) begin : g_sink
    sink u_sink (.clk_i, .used_i(used), .ignored_i(ignored), .sum_o);
  end
endmodule
"""
OWN, _, PARENT = proof_scope.SCOPES
UNREACHED = "state_q == 2'd3", "1'b0", OWN  # A state that no input reaches after a reset.
CASES = [
    ("a > b", "a >= b", OWN),  # A tie, in a package.
    ("a > b", "a < b", None),  # It reaches only a module that is cut out.
    ("4'd3", "4'd4", OWN),  # The parent ties the condition.
    ("4'd6", "4'd7", OWN),  # The parent leaves the output open.
    ("4'd5", "4'd4", PARENT),  # Only a neighbour shows that it is unread.
    UNREACHED,
    ("6'd50", "6'd51", None),  # It shows only after 50 cycles.
    ("held_o <= 1'b0;", "", None),  # It shows only if the register powers up at 1.
    ("en_i ? a_i : 'x", "en_i ? a_i : 4'd0", None),  # A don't-care is not taken for 0.
]


@dataclass(frozen=True)
class Small(Build):
    text: str = RTL

    def sources(self):
        return {"top.sv": self.text.encode()}

    def elaboration(self):
        return ["top.sv"]


def scopes(text, edits):
    build = Small(load_spec("unrolled"), BuildConfig("top", {}), text=text)
    places = ((text.index(right), right, wrong) for right, wrong, *_ in edits)
    mutants = [Mutant("top.sv", at, at + len(right), wrong, "") for at, right, wrong in places]
    modules, found = elaboration.modules(build), {}
    for scope in proof_scope.SCOPES:
        left = [mutant for mutant in mutants if mutant not in found]
        for group in proof_scope.groups(modules, left, scope):
            found |= dict.fromkeys(miter.equivalent(build, modules, *group, 20), scope)
    return [found.get(mutant) for mutant in mutants]


def test_only_equivalent_mutants_are_proved_each_in_the_smallest_scope():
    assert scopes(RTL, CASES) == [scope for _, _, scope in CASES]


@pytest.mark.parametrize("clock", ["negedge clk_i", "posedge a_i[0]"])
def test_nothing_is_proved_of_a_register_with_a_second_clock(clock):
    text = RTL.replace("(posedge clk_i) begin", f"({clock}) begin")
    assert scopes(text, [UNREACHED]) == [None]


def test_a_mutant_of_a_constant_does_not_spoil_its_neighbours():
    text = RTL.replace("  logic [1:0] state_q;", "  logic [9 - 8:0] state_q;")
    assert scopes(text, [("9 - 8", "1"), CASES[0]]) == [None, OWN]


TOP = "module top (input logic clk_i, rst_ni, input logic [1:0] a_i, output logic [3:0] y_o);"
LEAF = "module leaf (input logic [1:0] a_i, output logic [3:0] y_o);"
ABOVE = f"endmodule {TOP} leaf u_leaf (.*);"
NUMBER = "function automatic logic [3:0] number(); return 4'd9; endfunction"


@pytest.mark.parametrize(
    "text",
    [
        f"{TOP} logic [3:0] rom[4]; initial rom[2] = 4'd9; assign y_o = rom[a_i];",
        f"{TOP} {NUMBER} logic [3:0] r = number(); assign y_o = r;",
        f"{TOP} always_comb begin y_o = 4'd9; unique case (a_i) 0: y_o = 1; endcase end",
        f"{TOP} always_comb begin y_o = 4'd9; (* full_case *) case (a_i) 0: y_o = 1; endcase end",
        f"{LEAF} assign y_o = top.b; {ABOVE} logic [3:0] b; assign b = 4'd9;",
        f"(* blackbox *) {LEAF} assign y_o = 4'd9; {ABOVE}",
        f"{NUMBER} {LEAF} function automatic logic [3:0] outer(); logic [3:0] n = number(); "
        f"return n; endfunction assign y_o = outer(); {ABOVE} logic [3:0] z; assign z = number();",
    ],
    ids=["initial", "initialiser", "unique", "full case", "upward", "black box", "local variable"],
)
def test_no_way_around_the_switch_gives_a_proof(text):
    assert scopes(f"{text} endmodule", [("4'd9", "4'd8")]) == [None]


def test_a_design_that_yosys_cannot_read_is_named(capsys):
    text = f"{TOP} assign y_o = 4'd9 + 4'($random); endmodule"
    assert scopes(text, [("4'd9", "4'd8")]) == [None]
    assert "no mutant of top.sv can be proved equivalent" in capsys.readouterr().err
