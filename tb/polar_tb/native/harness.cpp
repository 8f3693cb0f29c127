// Runs frames through a Verilated decoder, one at a time and with no pauses. It checks nothing:
// harness.py hands what it saw to the comparer.
//
// Request: Request, the configuration packet, the LLR packet.
// Reply: Reply, the cycle of each trace record, the records, the result packet.
// Both use the machine's byte order. Verilator's own messages go to standard error.
#include <unistd.h>

#include <cstdint>
#include <cstdio>
#include <cstring>
#include <vector>

#include "Vtop.h"
#include "verilated.h"

namespace {
using Bytes = std::vector<uint8_t>;

struct Request {
  uint32_t config_bytes, llr_bytes, record_bytes, cycle_limit;
};

struct Reply {
  uint64_t began;  // The first cycle, counted from the start of the process.
  uint32_t records, result_bytes;
  uint32_t finished;  // 0: the limit came first.
  uint32_t last_llr, result_valid, end;  // Cycles, from the frame's first.
  uint32_t assertions;  // How many failed.
};

void append(Bytes& to, const void* data, size_t size) {
  const auto* bytes = static_cast<const uint8_t*>(data);
  to.insert(to.end(), bytes, bytes + size);
}

class Harness {
 public:
  explicit Harness(VerilatedContext& context) : context_(context), top_(&context, "") { reset(); }
  ~Harness() { top_.final(); }

  void run(const Request& request, const Bytes& config, const Bytes& llrs, FILE* out) {
    Reply reply{context_.time() / 2000};
    stamps_.clear(), records_.clear(), result_.clear();
    const int errors = context_.errorCount();
    size_t config_at = 0, llr_at = 0;
    for (; !reply.finished && reply.end < request.cycle_limit; ++reply.end) {
      offer(config, config_at, top_.cfg_tvalid_i, top_.cfg_tdata_i, top_.cfg_tlast_i);
      offer(llrs, llr_at, top_.llr_tvalid_i, top_.llr_tdata_i, top_.llr_tlast_i);
      edge(0);
      if (top_.cfg_tvalid_i && top_.cfg_tready_o) config_at += sizeof top_.cfg_tdata_i;
      if (top_.llr_tvalid_i && top_.llr_tready_o) {
        llr_at += sizeof top_.llr_tdata_i;
        reply.last_llr = reply.end;
      }
#ifdef POLAR_TRACE
      if (top_.trace_valid_o) {
        if (request.record_bytes > sizeof top_.trace_o) VL_FATAL_MT("", 0, "", "short trace port");
        append(stamps_, &reply.end, sizeof reply.end);
        append(records_, &top_.trace_o, request.record_bytes);
        ++reply.records;
      }
#endif
      if (top_.res_tvalid_o) {
        if (result_.empty()) reply.result_valid = reply.end;
        append(result_, &top_.res_tdata_o, sizeof top_.res_tdata_o);
        reply.finished = top_.res_tlast_o && config_at == config.size() && llr_at == llrs.size();
      }
      edge(1);
    }
    reply.result_bytes = result_.size();
    reply.assertions = context_.errorCount() - errors;
    context_.errorCount(0);
    fflush(stdout);
    fwrite(&reply, sizeof reply, 1, out);
    for (const Bytes* part : {&stamps_, &records_, &result_}) {
      fwrite(part->data(), 1, part->size(), out);
    }
    fflush(out);
    if (!reply.finished || reply.assertions) reset();
  }

 private:
  template <typename Data>
  static void offer(const Bytes& packet, size_t at, CData& valid, Data& data, CData& last) {
    valid = at < packet.size();
    last = at + sizeof data == packet.size();
    if (valid) memcpy(&data, &packet[at], sizeof data);
  }

  void edge(CData level) {
    top_.clk_i = level;
    top_.eval();
    context_.timeInc(1000);
  }

  void reset() {
    top_.rst_ni = top_.cfg_tvalid_i = top_.llr_tvalid_i = 0;
    top_.res_tready_i = 1;
    edge(0), edge(1);
    top_.rst_ni = 1;
  }

  VerilatedContext& context_;
  Vtop top_;
  Bytes stamps_, records_, result_;
};

bool read(Bytes& packet, size_t size) {
  packet.resize(size);
  return fread(packet.data(), 1, size, stdin) == size;
}
}  // namespace

// The model is also linked for cocotb, which supplies this there.
double sc_time_stamp() { return 0; }

int main(int argc, char** argv) {
  FILE* out = fdopen(dup(STDOUT_FILENO), "wb");
  static char buffer[1 << 20];  // So that a reply is one write.
  setvbuf(out, buffer, _IOFBF, sizeof buffer);
  dup2(STDERR_FILENO, STDOUT_FILENO);
  VerilatedContext context;
  context.commandArgs(argc, argv);
  Harness harness(context);
  Request request;
  Bytes config, llrs;
  while (fread(&request, sizeof request, 1, stdin) == 1) {
    if (!read(config, request.config_bytes) || !read(llrs, request.llr_bytes)) return 1;
    harness.run(request, config, llrs, out);
  }
  return 0;
}
