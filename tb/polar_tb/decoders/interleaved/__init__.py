"""What is particular to the verification of the frame-interleaved decoder."""
