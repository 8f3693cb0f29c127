"""The polar channels of 5G: their coding by TS 38.212, and their scrambling by TS 38.211."""
