// A self-checking testbench that needs only a simulator. It sends the frames of vectors.hex, first
// one in every cycle and then with bubbles, and compares each result and its cycle.
module unrolled_tb #(
  parameter int unsigned N       = 128,
  parameter int unsigned ResultW = 128,
  parameter int unsigned Stages  = 16,
  parameter int unsigned Frames  = 100
);
  typedef struct packed {
    logic [ResultW-1:0] result;
    logic [8*N-1:0]     llrs;
    logic [63:0]        header;
  } vector_t;

  logic [$bits(vector_t)-1:0] lines[Frames];
  logic clk = 1'b0, rst_n = 1'b0, cfg_ready, llr_ready, res_valid, res_last;
  logic [ResultW-1:0] result;
  int cycle = 0, configured = 0, loaded = 0, checked = 0, started[$];

  function automatic vector_t vector(int frame);
    return lines[frame%Frames];
  endfunction

  logic cfg_valid, llr_valid;
  vector_t next_header, next_llrs, due;

  always_comb begin
    {next_header, next_llrs, due} = {vector(configured), vector(loaded), vector(checked)};
    cfg_valid = rst_n && configured < 2 * Frames;
    llr_valid = loaded < configured && (loaded < Frames || cycle % 7 % 3 == 0);
  end

  unrolled u_decoder (
    .clk_i       (clk),
    .rst_ni      (rst_n),
    .cfg_tvalid_i(cfg_valid),
    .cfg_tready_o(cfg_ready),
    .cfg_tdata_i (next_header.header),
    .cfg_tlast_i (1'b1),
    .llr_tvalid_i(llr_valid),
    .llr_tready_o(llr_ready),
    .llr_tdata_i (next_llrs.llrs),
    .llr_tlast_i (1'b1),
    .res_tvalid_o(res_valid),
    .res_tready_i(1'b1),
    .res_tdata_o (result),
    .res_tlast_o (res_last)
  );

  initial begin
    $readmemh("vectors.hex", lines);
    forever #1 clk = !clk;
  end

  always @(posedge clk) begin
    cycle <= cycle + 1;
    rst_n <= 1'b1;
    if (rst_n) begin
      if (cfg_valid && cfg_ready) configured <= configured + 1;
      if (llr_valid) begin
        if (llr_ready !== 1'b1) $fatal(1, "FAIL frame %0d was held back", loaded);
        started.push_back(cycle);
        loaded <= loaded + 1;
      end
      if (res_valid !== (checked < loaded && cycle == started[checked] + Stages + 1)) begin
        $fatal(1, "FAIL frame %0d: res_tvalid_o is %b in cycle %0d", checked, res_valid, cycle);
      end
      if (res_valid) begin
        if ({res_last, result} !== {1'b1, due.result}) begin
          $fatal(1, "FAIL frame %0d: expected %h, got %h", checked, due.result, result);
        end
        checked <= checked + 1;
      end
      if (cycle > 10 * Frames + Stages + 10) $fatal(1, "FAIL frame %0d never came", checked);
      if (checked == 2 * Frames) begin
        $display("PASS %0d frames", checked);
        $finish;
      end
    end
  end
endmodule
