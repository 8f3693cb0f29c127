// Runs batches of frames through a Verilated decoder: a reset if one is asked for, then every frame
// back to back but for its pauses. It checks nothing: harness.py hands what it saw to the tracker.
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
  uint32_t frames, record_bytes, timeout, reset_cycles, glitches;
};

struct Pause {
  uint32_t beat, cycles;  // Before that beat, or before the last if there are fewer.
};
struct Sizes {
  uint32_t config, llrs;
  Pause pauses[3];  // By port.
};

struct Summary {
  uint64_t began;      // The last reset, counted from the start of the process.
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
  uint32_t bytes, withdrawn;  // The first cycle in which a stalled beat changed, or 0.
};

struct Frame {
  Bytes config, llrs, stamps, records;
  Sizes sizes;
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
  size_t port, frame = 0, at = 0;

  // Returns whether it pauses. Then tdata and tlast keep changing.
  template <typename Data>
  bool offer(std::vector<Frame>& frames, CData& valid, Data& data, CData& last) {
    valid = false;
    if (frame == frames.size()) return false;
    const Bytes& bytes = frames[frame].*packet;
    Pause& pause = frames[frame].sizes.pauses[port];
    last = at + sizeof data >= bytes.size();
    if (pause.cycles && (last || at / sizeof data == pause.beat)) {
      memset(&data, --pause.cycles * 37, sizeof data);
      last = pause.cycles >> 1 & 1;
      (frames[frame].seen.*times).gaps += at > 0;
      return true;
    }
    valid = true;
    memset(&data, 0, sizeof data);
    memcpy(&data, &bytes[at], std::min(sizeof data, bytes.size() - at));
    return false;
  }

  // Returns whether a beat was taken.
  bool sample(std::vector<Frame>& frames, uint32_t cycle, bool valid, bool ready, bool last,
              size_t width) {
    if (!valid) return false;
    Times& seen = frames[frame].seen.*times;
    if (!seen.offered) seen.offered = cycle;
    seen.stalls += !ready;
    if (!ready) return false;
    if (!at) seen.first = cycle;
    at += width;
    if (last) seen.last = cycle, at = 0, ++frame;
    return true;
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
      Sizes& sizes = frame.sizes;
      if (fread(&sizes, sizeof sizes, 1, stdin) != 1) return false;
      if (!read(frame.config, sizes.config) || !read(frame.llrs, sizes.llrs)) return false;
      frame.stamps.clear(), frame.records.clear();
      frame.seen = {}, frame.open = true;
    }
    return true;
  }

  void run() {
    results_.clear(), packet_.clear(), result_ = {};
    context_.errorCount(0);
    summary_.assertion = summary_.results = oldest_ = 0;
    if (batch_.reset_cycles) reset();
    Source config{&Frame::config, &Seen::config, 0}, llrs{&Frame::llrs, &Seen::llrs, 1};
    uint32_t &cycle = summary_.end, progress = cycle;
    for (; summary_.results < frames_.size() && cycle - progress <= batch_.timeout; ++cycle) {
      bool moves = config.offer(frames_, top_.cfg_tvalid_i, top_.cfg_tdata_i, top_.cfg_tlast_i);
      moves |= llrs.offer(frames_, top_.llr_tvalid_i, top_.llr_tdata_i, top_.llr_tlast_i);
      moves |= stall_result();
      if (batch_.glitches) glitch();
      edge(0);
      moves |= config.sample(frames_, cycle, top_.cfg_tvalid_i, top_.cfg_tready_o,
                             top_.cfg_tlast_i, sizeof top_.cfg_tdata_i);
      moves |= llrs.sample(frames_, cycle, top_.llr_tvalid_i, top_.llr_tready_o, top_.llr_tlast_i,
                           sizeof top_.llr_tdata_i);
      sample_trace(cycle);
      if (sample_result(cycle) || moves) progress = cycle;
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

  // Its last cycle is cycle 0.
  void reset() {
    top_.rst_ni = top_.cfg_tvalid_i = top_.llr_tvalid_i = 0;
    top_.res_tready_i = 1;
    for (uint32_t n = 0; n < batch_.reset_cycles; ++n) edge(0), edge(1);
    summary_.began = context_.time() / 2000 - 1;
    top_.rst_ni = 1;
    edge(0), edge(1);  // AXI4-Stream allows no tvalid at the first edge after a reset.
    summary_.end = 2;
    held_.clear();
  }

  // The inputs are inverted once while the clock is high, and again while it falls. At level 2 the
  // reset is too, and the result's tvalid must not follow them.
  void glitch() {
    const CData valid = top_.res_tvalid_o;
    for (int turn = 0; turn < 4; ++turn) {
      for (CData* bit : {&top_.cfg_tvalid_i, &top_.cfg_tlast_i, &top_.llr_tvalid_i,
                         &top_.llr_tlast_i, &top_.res_tready_i}) {
        *bit ^= 1;
      }
      invert(top_.cfg_tdata_i), invert(top_.llr_tdata_i);
      top_.rst_ni ^= batch_.glitches > 1;
      top_.clk_i = turn < 2;
      if (turn == 3) break;
      top_.eval();
      if (batch_.glitches > 1 && top_.res_tvalid_o != valid) result_.withdrawn = summary_.end;
    }
  }

  template <typename Data>
  static void invert(Data& data) {
    for (size_t n = 0; n < sizeof data; ++n) reinterpret_cast<uint8_t*>(&data)[n] ^= 0xff;
  }

  bool stall_result() {
    Pause& pause = frames_[summary_.results].sizes.pauses[2];
    bool there = top_.res_tlast_o || packet_.size() / sizeof top_.res_tdata_o == pause.beat;
    bool stalls = pause.cycles && (!held_.empty() || (top_.res_tvalid_o && there));
    top_.res_tready_i = !stalls;
    pause.cycles -= stalls;
    return stalls;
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
    Bytes beat;
    if (top_.res_tvalid_o && (!top_.res_tready_i || !held_.empty())) {
      append(beat, &top_.res_tdata_o, sizeof top_.res_tdata_o);
      beat.push_back(top_.res_tlast_o);
    }
    if (!held_.empty() && beat != held_ && !result_.withdrawn) result_.withdrawn = cycle;
    held_ = top_.res_tready_i ? Bytes() : beat;
    result_.times.gaps += result_.times.offered && !top_.res_tvalid_o;
    if (!top_.res_tvalid_o) return false;
    if (!result_.times.offered) result_.times.offered = cycle;
    result_.times.stalls += !top_.res_tready_i;
    if (!top_.res_tready_i) return false;
    if (packet_.empty()) result_.times.first = cycle;
    append(packet_, &top_.res_tdata_o, sizeof top_.res_tdata_o);
    if (!top_.res_tlast_o) return false;
    result_.times.last = cycle, result_.bytes = packet_.size();
    append(results_, &result_, sizeof result_);
    append(results_, packet_.data(), packet_.size());
    owner(packet_.data()).open = false;
    while (oldest_ + 1 < frames_.size() && !frames_[oldest_].open) ++oldest_;
    packet_.clear(), result_ = {};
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
  Summary summary_{};
  Result result_{};
  Bytes packet_, results_, held_;  // The last is a beat that is stalled.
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
