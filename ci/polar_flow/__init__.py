"""The `polardv` command: tools, builds, runs and reports."""
