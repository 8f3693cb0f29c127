"""The studies of the paper of tascl."""
