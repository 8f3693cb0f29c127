// cocotb's own main program, and the two functions that fork_server.py needs around a fork.
#include <new>

#include "Vtop.h"
#include "verilated.h"

namespace {
struct KnownTop : Vtop {
  static inline KnownTop* instance;
  explicit KnownTop(const char* name) : Vtop(name) { instance = this; }
};
}  // namespace

// A fork copies no thread, and Verilator would wait for its own at the end.
extern "C" void polar_end_threads() { KnownTop::instance->prepareClone(); }

// Only before the first evaluation. The constructor gives every variable its power-up value.
extern "C" void polar_power_up(int count, const char** arguments) {
  KnownTop* top = KnownTop::instance;
  top->~KnownTop();
  Verilated::commandArgs(count, arguments);
  new (top) KnownTop("");
}

#define Vtop KnownTop
#include "verilator.cpp"
