"""What is particular to the unrolled decoders."""

# The parameters of a code.
CODE = "LINK", "A", "G", "N", "K", "DESIGN_SNR", "FROZEN", "FROZEN_AS", "CRC"
