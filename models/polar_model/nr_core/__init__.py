"""The complete core: the SR-List decoder with code construction and rate recovery around it."""
