"""What the testbench needs to know about the Fast-SSC decoder."""
