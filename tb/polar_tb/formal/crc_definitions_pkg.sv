// The CRC polynomials, and arithmetic modulo one of them. Nothing here calls the RTL.
package crc_definitions_pkg;
  // By their code on the ports. Bit i is the coefficient of D**i.
  localparam int Polynomials[6] = '{1, 'h61, 'h19b, 'he21, 'h11021, 'h1b2b117};

  function automatic int degree(int polynomial);
    return $clog2(polynomial + 1) - 1;
  endfunction

  // Keeps the bits that a remainder can have.
  function automatic logic [23:0] as_remainder(logic [23:0] bits, int polynomial);
    return bits & 24'((1 << degree(polynomial)) - 1);
  endfunction

  // Adding the polynomial to an odd remainder makes it a multiple of D.
  function automatic logic [23:0] over_d(logic [23:0] remainder, int polynomial);
    return 24'((32'(remainder) ^ polynomial & {32{remainder[0]}}) >> 1);
  endfunction

  function automatic logic [23:0] times_d(logic [23:0] remainder, int polynomial);
    int doubled = 2 * int'(remainder);
    return 24'(doubled < 1 << degree(polynomial) ? doubled : doubled ^ polynomial);
  endfunction
endpackage
