"""Names that the command line offers. It starts without NumPy, so they stand apart."""

LINKS = "dl", "ul", "bch"
CRC_NAMES = "none", "crc6", "crc8", "crc11", "crc16", "crc24c"
