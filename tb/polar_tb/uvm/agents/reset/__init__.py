"""The agent of the reset."""
