// SPDX-License-Identifier: MIT
// The module `unrolled` is written for one code, in a folder that has all its sources and macros.
// Generate that folder first, and name it in POLAR_UNROLLED:
//   polardv generate --n 64 --k 32 --out my_decoder
//   export POLAR_UNROLLED=$PWD/my_decoder
-F ${POLAR_UNROLLED}/files.f
