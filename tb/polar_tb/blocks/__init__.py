"""Tests of single RTL blocks that the decoders share."""
