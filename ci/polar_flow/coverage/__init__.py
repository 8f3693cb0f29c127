"""Coverage after the runs: merging, test plans, waivers and exports."""
