// small_list on AXI4-Stream, for any frozen set of 32 or 64 leaves. A beat has four LLRs, eight bits
// of the frozen mask or eight information bits, each with the first in its low bits.
// A short code fills the later half of the tree, behind frozen leaves whose LLRs are 0.
module small_axis #(
  parameter int L = 2
) (
  input  logic            aclk,
  input  logic            aresetn,
  input  logic            s_llr_tvalid,
  output logic            s_llr_tready,
  input  logic [3:0][5:0] s_llr_tdata,
  input  logic            s_llr_tlast,
  input  logic            s_frozen_tvalid,
  output logic            s_frozen_tready,
  input  logic [7:0]      s_frozen_tdata,
  input  logic            s_frozen_tlast,
  output logic            m_bits_tvalid,
  input  logic            m_bits_tready,
  output logic [7:0]      m_bits_tdata,
  output logic            m_bits_tlast
);
  localparam int N = 64;

  logic [N-1:0][5:0] llrs_q;
  logic [N-1:0] frozen_q;
  logic [N/8-1:0][7:0] info;
  logic [6:0] info_count;
  logic [2:0] beat_q;
  logic start, started_q, done, unused_crc_ok;

  assign start        = !s_llr_tready && !s_frozen_tready && !started_q;
  assign m_bits_tdata = info[beat_q];
  assign m_bits_tlast = 8 * (int'(beat_q) + 1) >= int'(info_count);

  always_ff @(posedge aclk) begin
    if (s_llr_tvalid && s_llr_tready) begin
      llrs_q       <= {s_llr_tdata, llrs_q[N-1:4]};
      s_llr_tready <= !s_llr_tlast;
    end
    if (s_frozen_tvalid && s_frozen_tready) begin
      frozen_q        <= {s_frozen_tdata, frozen_q[N-1:8]};
      s_frozen_tready <= !s_frozen_tlast;
    end
    if (start) started_q <= 1'b1;
    if (done) m_bits_tvalid <= 1'b1;
    if (m_bits_tvalid && m_bits_tready) beat_q <= beat_q + 1'b1;
    if (!aresetn || (m_bits_tvalid && m_bits_tready && m_bits_tlast)) begin
      {llrs_q, beat_q, started_q, m_bits_tvalid} <= '0;
      {frozen_q, s_llr_tready, s_frozen_tready}  <= '1;
    end
  end

  small_list #(.N(N), .L(L)) u_core (
    .clk   (aclk),
    .rst_n (aresetn),
    .start,
    .llr   (llrs_q),
    .frozen(frozen_q),
    .done,
    .info,
    .info_count,
    .crc_ok(unused_crc_ok)
  );
endmodule
