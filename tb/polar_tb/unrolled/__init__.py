"""What is particular to the unrolled decoders."""
