// polar-dv's encoder, channel and golden models, for any SystemVerilog testbench.
//
// A model and a code are named in the words of make: "TOP=<top> L=2", "LINK=ul A=512 G=1024".
// Each function returns 1 if it succeeded. After a 0, its outputs are empty or zero, and
// polar_error() says why. No function takes simulation time.
package polar_dpi_pkg;
  typedef bit polar_bits_t[];
  typedef real polar_llrs_t[];  // Positive means bit 0.
  typedef byte polar_bytes_t[];  // A packet from its first byte, or quantised LLRs.

  typedef struct {
    int  a, g;          // Payload bits and coded bits.
    int  segments;      // Each is one frame for the decoder,
    int  n, k;          // of N LLRs and K information bits, the CRC included.
    real threshold_db;  // The Eb/N0 at which a list decoder loses about one frame in ten.
  } polar_sizes_t;

  import "DPI-C" function void polar_dpi_put(input real value);
  import "DPI-C" function int polar_dpi_call(input string name, input string model, input string code);
  import "DPI-C" function real polar_dpi_get(input int index);
  import "DPI-C" function string polar_dpi_text();

  function automatic void polar_dpi_put_bits(input polar_bits_t bits);
    foreach (bits[i]) polar_dpi_put(real'(bits[i]));
  endfunction

  function automatic void polar_dpi_put_bytes(input polar_bytes_t bytes);
    foreach (bytes[i]) polar_dpi_put(real'(bytes[i]));
  endfunction

  // These two make a call, and return its answer from number `first` on.
  function automatic bit polar_dpi_bits(input string name, model, code, input int first,
                                        output polar_bits_t bits);
    int count = polar_dpi_call(name, model, code);
    bits = new[count < 0 ? 0 : count - first];
    foreach (bits[i]) bits[i] = polar_dpi_get(first + i) != 0.0;
    return count >= 0;
  endfunction

  function automatic bit polar_dpi_bytes(input string name, model, code, input int first,
                                         output polar_bytes_t bytes);
    int count = polar_dpi_call(name, model, code);
    bytes = new[count < 0 ? 0 : count - first];
    foreach (bytes[i]) bytes[i] = byte'($rtoi(polar_dpi_get(first + i)));
    return count >= 0;
  endfunction

  // Why the last call returned 0.
  function automatic string polar_error();
    return polar_dpi_text();
  endfunction

  function automatic string polar_nr_code(input string link, input int a, input int g);
    return $sformatf("LINK=%s A=%0d G=%0d", link, a, g);
  endfunction

  // A random 5G code that the model takes, or the code of a decoder that has only one.
  function automatic bit polar_random_code(input string model, input int unsigned seed,
                                           output string code);
    polar_dpi_put(real'(seed));
    code = "";
    if (polar_dpi_call("random_code", model, "") < 0) return 1'b0;
    code = polar_dpi_text();
    return 1'b1;
  endfunction

  function automatic bit polar_sizes(input string code, output polar_sizes_t sizes);
    int count = polar_dpi_call("sizes", "", code);
    sizes.a = $rtoi(polar_dpi_get(0));
    sizes.g = $rtoi(polar_dpi_get(1));
    sizes.segments = $rtoi(polar_dpi_get(2));
    sizes.n = $rtoi(polar_dpi_get(3));
    sizes.k = $rtoi(polar_dpi_get(4));
    sizes.threshold_db = polar_dpi_get(5);
    return count >= 0;
  endfunction

  // The role of each of the N leaves: 0 frozen, 1 information, 2 parity check, 3 shortened.
  function automatic bit polar_leaves(input string code, output polar_bytes_t roles);
    return polar_dpi_bytes("leaves", "", code, 0, roles);
  endfunction

  // A payload bits to G coded bits. The RNTI has an effect only on the downlink.
  function automatic bit polar_encode(input string code, input int rnti,
                                      input polar_bits_t payload, output polar_bits_t coded);
    polar_dpi_put(real'(rnti));
    polar_dpi_put_bits(payload);
    return polar_dpi_bits("encode", "", code, 0, coded);
  endfunction

  // G coded bits to G true LLRs, by BPSK over AWGN. Eb/N0 is counted over the payload bits.
  function automatic bit polar_awgn(input string code, input real ebn0_db, input int unsigned seed,
                                    input polar_bits_t coded, output polar_llrs_t llrs);
    int count;
    polar_dpi_put(ebn0_db);
    polar_dpi_put(real'(seed));
    polar_dpi_put_bits(coded);
    count = polar_dpi_call("awgn", "", code);
    llrs  = new[count < 0 ? 0 : count];
    foreach (llrs[i]) llrs[i] = polar_dpi_get(i);
    return count >= 0;
  endfunction

  // G true LLRs to N for each segment, by rate recovery and the model's quantiser.
  function automatic bit polar_quantise(input string model, input string code,
                                        input polar_llrs_t llrs, output polar_bytes_t quantised);
    foreach (llrs[i]) polar_dpi_put(llrs[i]);
    return polar_dpi_bytes("quantise", model, code, 0, quantised);
  endfunction

  // The golden model's A payload bits for the quantised LLRs of all segments.
  function automatic bit polar_decode(input string model, input string code, input int rnti,
                                      input polar_bytes_t quantised, output polar_bits_t payload,
                                      output bit crc_ok);
    bit succeeded;
    polar_dpi_put(real'(rnti));
    polar_dpi_put_bytes(quantised);
    succeeded = polar_dpi_bits("decode", model, code, 1, payload);
    crc_ok = polar_dpi_get(0) != 0.0;
    return succeeded;
  endfunction

  // The configuration packet of one segment. Its LLR packet is its N quantised LLRs.
  function automatic bit polar_configure(input string model, input string code, input int rnti,
                                         input int frame_id, output polar_bytes_t packet);
    polar_dpi_put(real'(rnti));
    polar_dpi_put(real'(frame_id));
    return polar_dpi_bytes("configure", model, code, 0, packet);
  endfunction

  function automatic bit polar_dpi_answer(input string name, model, input polar_bytes_t cfg, llrs,
                                          output polar_bytes_t bytes, output int number);
    bit succeeded;
    polar_dpi_put(real'(cfg.size()));
    polar_dpi_put_bytes(cfg);
    polar_dpi_put_bytes(llrs);
    succeeded = polar_dpi_bytes(name, model, "", 1, bytes);
    number = $rtoi(polar_dpi_get(0));
    return succeeded;
  endfunction

  // The result packet for any two packets that are sent alone, and the cycles between the last LLR
  // beat and that result. `cycles` is 0 if the model does not say.
  function automatic bit polar_predict(input string model, input polar_bytes_t cfg,
                                       input polar_bytes_t llrs, output polar_bytes_t result,
                                       output int cycles);
    return polar_dpi_answer("predict", model, cfg, llrs, result, cycles);
  endfunction

  // Their trace records, one after the other, and the size of each.
  function automatic bit polar_trace(input string model, input polar_bytes_t cfg,
                                     input polar_bytes_t llrs, output polar_bytes_t records,
                                     output int record_bytes);
    return polar_dpi_answer("trace", model, cfg, llrs, records, record_bytes);
  endfunction
endpackage
