// Counts toggles in place of Verilator's own functions. In a signal of over 64 bits, those of 5.052
// also credit a toggle to the same bit of every higher word. These visit only the bits that changed.
#pragma once
#include <cstdint>

#include "verilated_cov.h"

// `counts` has two entries a bit: for its falls, and for its rises.
inline void polar_toggles(int width, uint32_t* counts, uint64_t now, uint64_t before) {
  uint64_t changed = (now ^ before) & (~uint64_t{0} >> (64 - width));
  for (; changed; changed &= changed - 1) {
    int bit = __builtin_ctzll(changed);
    ++counts[2 * bit + (now >> bit & 1)];
  }
}

inline void polar_wide_toggles(int width, uint32_t* counts, WDataInP now, WDataInP before) {
  for (int low = 0; low < width; low += 32) {
    int bits = width - low < 32 ? width - low : 32;
    polar_toggles(bits, counts + 2 * low, now[low / 32], before[low / 32]);
  }
}

#define VL_COV_TOGGLE_CHG_ST_I polar_toggles
#define VL_COV_TOGGLE_CHG_ST_Q polar_toggles
#define VL_COV_TOGGLE_CHG_ST_W polar_wide_toggles
