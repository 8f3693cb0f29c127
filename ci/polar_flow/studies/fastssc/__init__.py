"""The studies of the paper of fastssc."""
