// SPDX-License-Identifier: MIT

// Judges a configuration beat. Combinational. Golden model: Request.unpack().
module nr_core_verdict import polar_pkg::*, nr_core_pkg::*; (
  input  request_t request_i,
  output status_e  status_o
);
  localparam int unsigned MaxE = 8192, MaxBlindG = 1728;

  function automatic logic is_legal(link_e link, logic [10:0] a, logic [14:0] g);
    logic split = is_split(link, a, g), legal = 1'b0;
    logic [14:0] e = g >> split, k = 15'(info_bits(link, a, split));
    case (link)
      LinkDl:    legal = a != '0 && a <= 140 && e >= k && e <= 15'(MaxE);
      LinkUl:    legal = a >= 12 && a <= 1706 && e >= k + (a < 20 ? 3 : 0) && e <= 15'(MaxE);
      LinkBch:   legal = a == 32 && g == 864;
      LinkPsbch: legal = a == 32 && g inside {1386, 1782};
      LinkSci2:  legal = a != '0 && a <= 140 && e >= k && e <= 4096;
      default:   ;
    endcase
    return legal;
  endfunction

  logic blind, sizes_fit, options_fit;

  assign blind       = {request_i.more_sizes, request_i.more_rntis} != '0;
  assign options_fit = (!blind || (request_i.link == LinkDl && request_i.g <= 15'(MaxBlindG)))
      && (request_i.ssb == '0 || request_i.link == LinkBch);

  always_comb begin
    sizes_fit = 1'b1;
    for (int i = 0; i < 3; i++) begin
      sizes_fit &= request_i.more_sizes <= 2'(i)
          || is_legal(LinkDl, 11'(request_i.other_sizes[i]), request_i.g);
    end
  end

  always_comb begin
    status_o = StatusOk;
    if ({request_i.reserved_low, request_i.reserved_middle, request_i.reserved_high} != '0
        || !is_legal(request_i.link, request_i.a, request_i.g)) status_o = StatusBadHeader;
    else if (!options_fit || !sizes_fit) status_o = StatusBadOption;
  end

  logic unused_fields;  // Any value of the others is legal.
  assign unused_fields = ^request_i;
endmodule
