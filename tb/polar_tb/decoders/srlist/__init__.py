"""What is particular to the verification of the SR-List decoder."""
