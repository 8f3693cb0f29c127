"""Functional coverage: covergroups, and those that all decoders share."""
