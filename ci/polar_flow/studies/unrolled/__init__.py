"""The studies of the paper of unrolled."""
