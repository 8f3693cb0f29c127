// Runs batches of frames through a Verilated decoder: a reset, then every frame back to back with
// no pause. It checks nothing: harness.py hands what it saw to the ledger.
//
// Request: Batch, then for each frame Sizes, the configuration packet and the LLR packet.
// Reply: Summary; for each frame Seen, the cycle of each of its trace records, and the records;
// then for each result, in order of time, Result and the packet.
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

struct Batch {
  uint32_t frames, record_bytes, patience;
};

struct Sizes {
  uint32_t config, llrs;
};

struct Summary {
  uint64_t began;      // The first cycle, counted from the start of the process.
  uint32_t end;        // This and all other cycles count from there.
  uint32_t assertion;  // The cycle of the first that failed, or 0.
  uint32_t results, unused;
};

struct Times {
  uint32_t offered, first, last, gaps, stalls;  // `last` is 0 for a packet that has not ended.
};

struct Seen {
  Times config, llrs;
  uint32_t records;
};

struct Result {
  Times times;
  uint32_t bytes;
};

struct Frame {
  Bytes config, llrs, stamps, records;
  Seen seen;
  bool open;
};

void append(Bytes& to, const void* data, size_t size) {
  const auto* bytes = static_cast<const uint8_t*>(data);
  to.insert(to.end(), bytes, bytes + size);
}

// One input port, which sends the packet `packet` of every frame.
struct Source {
  Bytes Frame::*packet;
  Times Seen::*times;
  size_t frame = 0, at = 0;

  template <typename Data>
  void offer(std::vector<Frame>& frames, CData& valid, Data& data, CData& last) {
    valid = frame < frames.size();
    if (!valid) return;
    const Bytes& bytes = frames[frame].*packet;
    last = at + sizeof data >= bytes.size();
    memset(&data, 0, sizeof data);
    memcpy(&data, &bytes[at], std::min(sizeof data, bytes.size() - at));
  }

  // Returns whether a packet has ended.
  bool sample(std::vector<Frame>& frames, uint32_t cycle, bool ready, bool last, size_t width) {
    if (frame == frames.size()) return false;
    Times& seen = frames[frame].seen.*times;
    if (!seen.offered) seen.offered = cycle;
    seen.stalls += !ready;
    if (!ready) return false;
    if (!at) seen.first = cycle;
    at += width;
    if (last) seen.last = cycle, at = 0, ++frame;
    return last;
  }
};

class Harness {
 public:
  explicit Harness(VerilatedContext& context) : context_(context), top_(&context, "") {}
  ~Harness() { top_.final(); }

  bool read() {
    if (fread(&batch_, sizeof batch_, 1, stdin) != 1) return false;
    frames_.resize(batch_.frames);
    for (Frame& frame : frames_) {
      Sizes sizes;
      if (fread(&sizes, sizeof sizes, 1, stdin) != 1) return false;
      if (!read(frame.config, sizes.config) || !read(frame.llrs, sizes.llrs)) return false;
      frame.stamps.clear(), frame.records.clear();
      frame.seen = {}, frame.open = true;
    }
    return true;
  }

  void run() {
    summary_ = {context_.time() / 2000};
    results_.clear(), packet_.clear();
    context_.errorCount(0);
    top_.rst_ni = top_.cfg_tvalid_i = top_.llr_tvalid_i = 0;
    top_.res_tready_i = 1;
    edge(0), edge(1);
    top_.rst_ni = 1;
    edge(0), edge(1);  // AXI4-Stream allows no tvalid at the first edge after a reset.
    Source config{&Frame::config, &Seen::config}, llrs{&Frame::llrs, &Seen::llrs};
    uint32_t &cycle = summary_.end, progress = 0;
    oldest_ = 0;
    for (cycle = 2; summary_.results < frames_.size(); ++cycle) {
      if (cycle - progress > batch_.patience) break;
      config.offer(frames_, top_.cfg_tvalid_i, top_.cfg_tdata_i, top_.cfg_tlast_i);
      llrs.offer(frames_, top_.llr_tvalid_i, top_.llr_tdata_i, top_.llr_tlast_i);
      edge(0);
      config.sample(frames_, cycle, top_.cfg_tready_o, top_.cfg_tlast_i, sizeof top_.cfg_tdata_i);
      if (llrs.sample(frames_, cycle, top_.llr_tready_o, top_.llr_tlast_i, sizeof top_.llr_tdata_i))
        progress = cycle;
      sample_trace(cycle);
      if (sample_result(cycle)) progress = cycle;
      edge(1);
      if (context_.errorCount() && !summary_.assertion) summary_.assertion = cycle;
    }
  }

  void write(FILE* out) {
    fflush(stdout);
    fwrite(&summary_, sizeof summary_, 1, out);
    for (const Frame& frame : frames_) {
      fwrite(&frame.seen, sizeof frame.seen, 1, out);
      fwrite(frame.stamps.data(), 1, frame.stamps.size(), out);
      fwrite(frame.records.data(), 1, frame.records.size(), out);
    }
    fwrite(results_.data(), 1, results_.size(), out);
    fflush(out);
  }

 private:
  static bool read(Bytes& packet, size_t size) {
    packet.resize(size);
    return fread(packet.data(), 1, size, stdin) == size;
  }

  // The open frame whose id starts `data`, or else the oldest.
  Frame& owner(const void* data) {
    for (size_t n = oldest_; n < frames_.size(); ++n) {
      if (frames_[n].open && !memcmp(frames_[n].config.data(), data, 2)) return frames_[n];
    }
    return frames_[oldest_];
  }

  void sample_trace([[maybe_unused]] uint32_t cycle) {
#ifdef POLAR_TRACE
    const auto* valid = reinterpret_cast<const uint8_t*>(&top_.trace_valid_o);
    const auto* lanes = reinterpret_cast<const uint8_t*>(&top_.trace_o);
    if (batch_.record_bytes > sizeof top_.trace_o) VL_FATAL_MT("", 0, "", "short trace port");
    for (size_t lane = 0; lane < sizeof top_.trace_o / batch_.record_bytes; ++lane) {
      if (!(valid[lane / 8] >> lane % 8 & 1)) continue;
      const uint8_t* record = lanes + lane * batch_.record_bytes;
      Frame& frame = owner(record);
      append(frame.stamps, &cycle, sizeof cycle);
      append(frame.records, record, batch_.record_bytes);
      ++frame.seen.records;
    }
#endif
  }

  bool sample_result(uint32_t cycle) {
    result_.times.gaps += !top_.res_tvalid_o;
    if (!top_.res_tvalid_o) return false;
    if (packet_.empty()) result_ = {{cycle, cycle}};
    append(packet_, &top_.res_tdata_o, sizeof top_.res_tdata_o);
    if (!top_.res_tlast_o) return false;
    result_.times.last = cycle, result_.bytes = packet_.size();
    append(results_, &result_, sizeof result_);
    append(results_, packet_.data(), packet_.size());
    owner(packet_.data()).open = false;
    while (oldest_ + 1 < frames_.size() && !frames_[oldest_].open) ++oldest_;
    packet_.clear();
    ++summary_.results;
    return true;
  }

  void edge(CData level) {
    top_.clk_i = level;
    top_.eval();
    context_.timeInc(1000);
  }

  VerilatedContext& context_;
  Vtop top_;
  Batch batch_;
  std::vector<Frame> frames_;
  size_t oldest_;
  Summary summary_;
  Result result_{};
  Bytes packet_, results_;
};
}  // namespace

// The model is also linked for cocotb, which supplies this there.
double sc_time_stamp() { return 0; }

int main(int argc, char** argv) {
  FILE* out = fdopen(dup(STDOUT_FILENO), "wb");
  dup2(STDERR_FILENO, STDOUT_FILENO);
  VerilatedContext context;
  context.commandArgs(argc, argv);
  Harness harness(context);
  while (harness.read()) {
    harness.run();
    harness.write(out);
  }
  return 0;
}
