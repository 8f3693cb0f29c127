"""An agent for each kind of port. Each is active or passive, as its config says."""
