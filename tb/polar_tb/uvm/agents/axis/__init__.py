"""The agent of one AXI4-Stream port."""
