"""What is particular to the unrolled decoders."""

CODE = "LINK", "A", "G", "N", "K", "DESIGN_SNR", "FROZEN", "CRC"  # The parameters of a code.
