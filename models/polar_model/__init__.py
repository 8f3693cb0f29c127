"""Golden models of 5G NR polar coding and of the decoders. No simulator is needed."""

import polar_compat  # noqa: F401 - It makes the import paths of earlier releases work.
