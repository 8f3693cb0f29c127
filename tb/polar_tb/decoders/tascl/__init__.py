"""What is particular to the verification of the two-staged adaptive decoder."""
