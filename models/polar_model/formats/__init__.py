"""The files that hold frames, LLRs and frozen sets."""
