"""The SR-List decoder. `polar_model.sr_core` has its algorithm, and cites its paper."""
