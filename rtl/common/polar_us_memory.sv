// SPDX-License-Identifier: MIT

// The decoded bits of each slot. Latency: 1 cycle from commit_i; the outputs are combinational.
//
// Paths are copied by copying pointers: for each word of 32 bits, a slot knows the bank that holds
// it. At a commit each slot fetches the two words that the node touches, adds its new bits, and
// writes them to its own bank. So the nodes may come in any order. A word not yet written reads 0.
module polar_us_memory import polar_pkg::*; #(
  parameter  int unsigned L        = 8,
  parameter  int unsigned NMax     = 1024,
  parameter  int unsigned Contexts = 1,
  localparam int unsigned SlotW    = index_bits(L)
) (
  input  logic                               clk_i,
  input  logic  [Contexts-1:0]               start_i,   // Empties the memory.
  input  logic  [Contexts-1:0]               commit_i,
  input  logic  [10:0]                       offset_i,  // The first new bit's place.
  input  logic  [L-1:0][SlotW-1:0]           parent_i,
  input  bits_t [L-1:0]                      fresh_i,   // The new bits, packed from bit 0 up.
  input  logic                               read_i,    // While low, the outputs mean nothing.
  input  logic                               reader_i,  // The context that is read:
  output logic  [L-1:0][InterleavedBits-1:0] head_o,    // the first bits of every slot,
  input  logic  [SlotW-1:0]                  slot_i,
  output logic  [NMax-1:0]                   bits_o     // and all bits of this one.
);
  localparam int unsigned Words = NMax / BeatLlrs, RowW = $clog2(Words / 2);
  localparam int unsigned HeadWords = (InterleavedBits + BeatLlrs - 1) / BeatLlrs;

  typedef bits_t [Words-1:0] message_t;
  typedef logic [Words-1:0][SlotW-1:0] pointers_t;

  logic writer, reader;  // The context of each.
  logic [1:0][5:0] word;  // The even and the odd one that a commit touches.
  logic [1:0][RowW-1:0] row;
  logic [Words-1:0] touched, written_q[Contexts];
  pointers_t bank_q[Contexts][L];
  message_t words[Contexts][L];
  bits_t [1:0] stored[Contexts][L], added[L];

  // The crossbars are AND and OR gates. Choosing the context before the bank halves most of them.
  pointers_t writers_banks[L];
  bits_t [1:0] writers_pair[L];
  bits_t [HeadWords-1:0] readers_head[L];

  assign writer  = Contexts > 1 && commit_i[Contexts-1];
  assign reader  = Contexts > 1 && reader_i;
  assign word    = {offset_i[10:5] | 6'd1, (offset_i[10:5] + 6'd1) & ~6'd1};
  assign row     = {word[1][RowW:1], word[0][RowW:1]};
  assign touched = Words'(3) << offset_i[10:5];

  function automatic bits_t [1:0] add(logic [SlotW-1:0] parent, bits_t fresh);
    bits_t [1:0] pair = 64'(fresh) << offset_i[4:0];
    if (offset_i[5]) pair = {pair[0], pair[1]};
    for (int h = 0; h < 2; h++) begin
      logic [RowW:0] w = {row[h], 1'(h)};
      logic [L-1:0] holds = written_q[writer][w] ? L'(1) << writers_banks[parent][w] : '0;
      for (int b = 0; b < L; b++) if (holds[b]) pair[h] |= writers_pair[b][h];
    end
    return pair;
  endfunction

  function automatic pointers_t inherit(pointers_t pointers, logic [SlotW-1:0] own);
    for (int w = 0; w < Words; w++) if (touched[w]) pointers[w] = own;
    return pointers;
  endfunction

  function automatic message_t gather(logic [SlotW-1:0] slot);
    message_t message = '0;
    for (int w = 0; w < Words; w++) begin
      logic [Contexts-1:0][L-1:0] holds = '0;
      if (written_q[reader][w]) holds[reader] = L'(1) << bank_q[reader][slot][w];
      for (int c = 0; c < Contexts; c++) begin
        for (int b = 0; b < L; b++) if (holds[c][b]) message[w] |= words[c][b][w];
      end
    end
    return message;
  endfunction

  function automatic logic [InterleavedBits-1:0] head(pointers_t banks);
    logic [InterleavedBits-1:0] bits = '0;
    for (int w = 0; w < HeadWords; w++) begin
      logic [L-1:0] holds = written_q[reader][w] ? L'(1) << banks[w] : '0;
      bits_t own = '0;
      for (int b = 0; b < L; b++) if (holds[b]) own |= readers_head[b][w];
      bits |= InterleavedBits'(own) << BeatLlrs * w;
    end
    return bits;
  endfunction

  for (genvar l = 0; l < L; l++) begin : g_slot
    always_comb begin
      added[l] = 'x;
      if (commit_i != '0) added[l] = add(parent_i[l], fresh_i[l]);
    end

    assign writers_banks[l] = bank_q[writer][l];
    assign writers_pair[l]  = stored[writer][l];
    assign readers_head[l]  = words[reader][l][HeadWords-1:0];

    always_comb begin
      head_o[l] = 'x;
      if (read_i) head_o[l] = head(bank_q[reader][l]);
    end

    for (genvar c = 0; c < Contexts; c++) begin : g_context
      polar_us_bank #(.Words(Words)) u_bank (
        .clk_i,
        .row_i  (row),
        .pair_o (stored[c][l]),
        .write_i({2{commit_i[c]}} & {32'(word[1]) < Words, 32'(word[0]) < Words}),
        .pair_i (added[l]),
        .words_o(words[c][l])
      );

      always_ff @(posedge clk_i) begin
        if (commit_i[c]) bank_q[c][l] <= inherit(writers_banks[parent_i[l]], l);
      end
    end
  end

  for (genvar c = 0; c < Contexts; c++) begin : g_context
    always_ff @(posedge clk_i) begin
      if (start_i[c]) written_q[c] <= '0;
      else if (commit_i[c]) written_q[c] <= written_q[c] | touched;
    end
  end

  always_comb begin
    bits_o = 'x;
    if (read_i) bits_o = gather(slot_i);
  end
endmodule
