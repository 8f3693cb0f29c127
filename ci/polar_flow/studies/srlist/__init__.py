"""The studies of the paper of srlist."""
