"""The `polardv` command: tools, builds, runs and reports."""

import polar_compat  # noqa: F401 - It makes the import paths of earlier releases work.
