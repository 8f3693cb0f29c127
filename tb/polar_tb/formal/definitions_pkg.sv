// The rules of docs/arithmetic.md in plain integers. Nothing here calls a function of the RTL.
package definitions_pkg;
  import polar_pkg::llr_t, polar_pkg::LlrW, polar_pkg::PmW;

  localparam int LlrMax = 2 ** (LlrW - 1) - 1;
  localparam int PmMax = 2 ** PmW - 1;

  function automatic int smaller(int a, int b);
    return a < b ? a : b;
  endfunction

  function automatic int absolute(int a);
    return a < 0 ? -a : a;
  endfunction

  function automatic int saturated(int a, int most);
    return a > most ? most : a < -most ? -most : a;
  endfunction

  function automatic int f(int a, int b);
    int least = smaller(absolute(a), absolute(b));
    return (a < 0) == (b < 0) ? least : -least;
  endfunction

  function automatic int g(int a, int b, logic left_sum, int most);
    return saturated(left_sum ? b - a : b + a, most);
  endfunction

  function automatic int value_of(llr_t llr);
    return llr.neg ? -int'(llr.mag) : int'(llr.mag);
  endfunction

  // It never gives a negative zero.
  function automatic llr_t llr_of(int value);
    return {value < 0, (LlrW - 1)'(absolute(value))};
  endfunction

  function automatic llr_t received(logic signed [7:0] port, int most = LlrMax);
    return llr_of(saturated(int'(port), most));
  endfunction

  // The verdict on an LLR packet of `beats` beats.
  function automatic polar_pkg::status_e length_status(int beats, logic [3:0] log_n);
    if (beats < (1 << log_n) >> 5) return polar_pkg::StatusLlrShort;
    return beats > (1 << log_n) >> 5 ? polar_pkg::StatusLlrLong : polar_pkg::StatusOk;
  endfunction
endpackage
