// Plays the inputs of a test that passed into a build whose faults have switches, and tells
// whether they change anything that the test's monitors see. It judges nothing.
//
// Arguments: the tape, a file of the outputs' hashes, the bytes of a trace record, how many cycles
// to go on after a difference, how many to play at most, and the faults to switch on. With none, it
// writes the hashes. Exit status: 0 if all is the same and no assertion fails, and else 1. It prints
// how many cycles it played.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <string_view>

#include "Vtop.h"
#include "faults.h"
#include "verilated.h"

namespace {
size_t hash(const void* data, size_t size) {
  return std::hash<std::string_view>{}({static_cast<const char*>(data), size});
}

size_t outputs(const Vtop& top, size_t record_bytes) {
  if (!top.rst_ni) return 0;
  size_t sum = (top.cfg_tvalid_i & top.cfg_tready_o) | (top.llr_tvalid_i & top.llr_tready_o) << 1;
  if (top.res_tvalid_o) {
    sum += (hash(&top.res_tdata_o, sizeof top.res_tdata_o) + top.res_tlast_o) << 3 | 4;
  }
#ifdef POLAR_TRACE
  const auto* valid = reinterpret_cast<const uint8_t*>(&top.trace_valid_o);
  const auto* lanes = reinterpret_cast<const uint8_t*>(&top.trace_o);
  for (size_t lane = 0; lane < sizeof top.trace_o / record_bytes; ++lane) {
    if (valid[lane / 8] >> lane % 8 & 1) {
      sum = 31 * sum + lane + hash(lanes + lane * record_bytes, record_bytes);
    }
  }
#endif
  return sum;
}

bool drive(Vtop& top, FILE* tape) {
  int flags = fgetc(tape);
  for (CData* flag : {&top.rst_ni, &top.cfg_tvalid_i, &top.cfg_tlast_i, &top.llr_tvalid_i,
                      &top.llr_tlast_i, &top.res_tready_i}) {
    *flag = flags & 1, flags >>= 1;
  }
  return fread(&top.cfg_tdata_i, sizeof top.cfg_tdata_i, 1, tape) &&
         fread(&top.llr_tdata_i, sizeof top.llr_tdata_i, 1, tape);
}
}  // namespace

// The model is also linked for cocotb, which supplies this there.
double sc_time_stamp() { return 0; }

int main(int argc, char** argv) {
  bool faulty = false;
  for (int n = 6; n < argc && *argv[n] != '+'; ++n) polar_faults[atoi(argv[n])] = faulty = true;
  FILE *tape = fopen(argv[1], "rb"), *hashes = fopen(argv[2], faulty ? "rb" : "wb");
  if (!tape || !hashes) return perror("replay"), 2;
  VerilatedContext context;
  context.commandArgs(argc, argv);
  Vtop top(&context, "");
  bool differs = false;
  long played = 0, most = atol(argv[5]);
  for (int left = atoi(argv[4]); left >= 0 && played < most && drive(top, tape); left -= differs) {
    ++played;
    top.clk_i = 0, top.eval(), context.timeInc(1000);
    size_t seen = outputs(top, atoi(argv[3])), expected = seen;
    if (!(faulty ? fread(&expected, sizeof seen, 1, hashes) : fwrite(&seen, sizeof seen, 1, hashes)))
      return 2;
    top.clk_i = 1, top.eval(), context.timeInc(1000);
    differs |= seen != expected || context.errorCount();
  }
  printf("played %ld\n", played);
  return fclose(hashes) ? 2 : differs;
}
