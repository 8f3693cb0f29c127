// SPDX-License-Identifier: MIT

// The arithmetic of docs/arithmetic.md, at the widths of the module or package that includes it.

function automatic path_t dead_path();
  return '1;
endfunction

// A multiplexer, written as a mask. A simulator runs that much faster than a branch that it cannot
// predict.
function automatic mag_t choose(logic second, mag_t a, mag_t b);
  return a ^ ((a ^ b) & -mag_t'(second));
endfunction

// From the port's two's complement.
function automatic llr_t llr_clip(logic [7:0] value);
  logic [7:0] mag = value[7] ? -value : value;
  return '{neg: value[7], mag: mag > 8'(mag_t'('1)) ? '1 : mag_t'(mag)};
endfunction

// Bit i: the lowest i bits of a are larger than those of b.
function automatic logic [$bits(mag_t):0] larger(mag_t a, mag_t b);
  return ({1'b0, b} - {1'b0, a}) ^ {1'b0, a ^ b};
endfunction

function automatic llr_t llr_f(llr_t a, llr_t b);
  logic a_larger = 1'(larger(a.mag, b.mag) >> $bits(mag_t));
  return {(a.neg ^ b.neg) & (a.mag != '0) & (b.mag != '0), choose(a_larger, a.mag, b.mag)};
endfunction

// The sum and the gap of the magnitudes share their last XOR. The gap borrows wherever the lower
// bits differ and are ordered the other way than the whole.
function automatic llr_t llr_g(llr_t a, llr_t b, logic left_sum);
  mag_t differs = a.mag ^ b.mag;
  logic [$bits(mag_t):0] order = larger(a.mag, b.mag);
  logic [$bits(mag_t):0] carries = ({1'b0, a.mag} + {1'b0, b.mag}) ^ {1'b0, differs};
  logic opposed = a.neg ^ left_sum ^ b.neg;
  logic a_larger = order[$bits(mag_t)], overflows = carries[$bits(mag_t)];
  mag_t borrows = (differs ^ -differs) & (mag_t'(order) ^ -mag_t'(a_larger));
  return {
    (b.neg ^ (opposed & a_larger)) & !(opposed & (differs == '0)),
    (differs ^ choose(opposed, mag_t'(carries), borrows)) | -mag_t'(overflows && !opposed)
  };
endfunction

// One processing element: g towards a right child, else f.
function automatic llr_t llr_child(llr_t a, llr_t b, logic right, logic left_sum);
  /*verilator no_inline_task*/
  return right ? llr_g(a, b, left_sum) : llr_f(a, b);
endfunction

function automatic pm_t add_cost(pm_t pm, cost_t cost);
  cost_t sum = cost_t'(pm) + cost;
  return pm_t'(sum) | -pm_t'(sum >> $bits(pm_t) != '0);
endfunction

// A dead slot stays dead, because its metric is already saturated.
function automatic path_t charge(path_t path, cost_t cost);
  return '{dead: path.dead, pm: add_cost(path.pm, cost)};
endfunction
