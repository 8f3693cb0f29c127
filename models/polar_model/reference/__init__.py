"""Slow, plain decoders that judge the fast ones."""
