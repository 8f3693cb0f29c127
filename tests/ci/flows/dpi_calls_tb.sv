// With +calls, it calls each function of the package and prints the answers. Else it is the example.
module dpi_calls_tb;
  import polar_dpi_pkg::*;
  localparam string Model = "TOP=srlist L=2";

  dpi_tb u_example ();

  function automatic void show(string name, bit succeeded, string answer);
    $display("%s %0d %s", name, succeeded, succeeded ? answer : polar_error());
  endfunction

  function automatic string bit_text(polar_bits_t bits);
    string text = "";
    foreach (bits[i]) text = {text, bits[i] ? "1" : "0"};
    return text;
  endfunction

  function automatic string hex_text(polar_bytes_t bytes);
    string text = "";
    foreach (bytes[i]) text = {text, $sformatf("%02x", bytes[i])};
    return text;
  endfunction

  initial begin
    string code, text;
    polar_bits_t payload, coded, decoded;
    polar_llrs_t received;
    polar_bytes_t quantised, cfg, answer;
    polar_sizes_t sizes;
    int number;
    bit ok, crc_ok;
    if ($value$plusargs("calls=%s", code)) begin
      ok = polar_encode("LINK=ul A=5 G=64", 0, payload, coded);  // An error must do no harm.
      show("illegal", ok, "");
      ok = polar_sizes(code, sizes);
      show("sizes", ok, $sformatf("%0d %0d %0d", sizes.segments, sizes.n, sizes.k));
      ok = polar_leaves(code, answer);
      show("leaves", ok, hex_text(answer));
      payload = new[sizes.a];
      foreach (payload[i]) payload[i] = i % 3 == 0;
      ok = polar_encode(code, 'h4601, payload, coded);
      show("encode", ok, bit_text(coded));
      ok = polar_awgn(code, sizes.threshold_db + 2.0, 32'hffff_fffe, coded, received);
      ok = polar_quantise(Model, code, received, quantised);
      show("quantise", ok, hex_text(quantised));
      ok = polar_decode(Model, code, 'h4601, quantised, decoded, crc_ok);
      show("decode", ok, $sformatf("%0d %s", crc_ok, bit_text(decoded)));
      ok = polar_configure(Model, code, 'h4601, 40000, cfg);
      show("configure", ok, hex_text(cfg));
      quantised = new[sizes.n] (quantised);
      ok = polar_predict(Model, cfg, quantised, answer, number);
      show("predict", ok, $sformatf("%0d %s", number, hex_text(answer)));
      ok = polar_trace(Model, cfg, quantised, answer, number);
      show("trace", ok, $sformatf("%0d %s", number, hex_text(answer)));
      $finish;
    end
  end
endmodule
