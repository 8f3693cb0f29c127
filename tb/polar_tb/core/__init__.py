"""What all of the testbench shares: frames, steps, packets and outcomes."""
