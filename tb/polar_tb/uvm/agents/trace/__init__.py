"""The agent of the trace port. That has only outputs, so the agent is always passive."""
