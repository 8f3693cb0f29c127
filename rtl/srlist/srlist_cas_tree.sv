// Compare-and-select tree: the least reliable eligible bit at an even index, and at an odd one.
// Ties go to the lowest index. Combinational.
module srlist_cas_tree import polar_pkg::*, srlist_pkg::*; #(
  parameter int unsigned Size = BeatLlrs
) (
  input  logic            en_i,  // While low, the outputs are 0.
  input  llr_t [Size-1:0] llr_i,
  input  logic [Size-1:0] eligible_i,
  output weak_t [1:0]     least_o
);
  function automatic weak_t weaker(weak_t low, weak_t high);
    return {high.none, high.mag} < {low.none, low.mag} ? high : low;
  endfunction

  always_comb begin
    weak_t least[Size];
    least   = '{default: '0};
    least_o = '0;
    if (en_i) begin
      for (int j = 0; j < Size; j++) least[j] = {!eligible_i[j], llr_i[j].mag, 5'(j)};
      for (int width = Size / 2; width > 1; width /= 2) begin
        for (int j = 0; j < width; j++) least[j] = weaker(least[2*j-j%2], least[2*j-j%2+2]);
      end
      least_o = {least[1], least[0]};
    end
  end
endmodule
