"""The studies of the paper of interleaved."""
