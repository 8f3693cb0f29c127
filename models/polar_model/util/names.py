"""Names that the command line offers. It starts without NumPy, so they stand apart."""

SIDELINKS = "psbch", "sci2"
LINKS = "dl", "ul", "bch", *SIDELINKS
MODULATIONS = "bpsk", "qpsk", "16qam"
CHANNELS = "awgn", "rayleigh"
FROZEN_FORMS = "list", "mask", "info-mask", "order"
WORD_FORMS = "bin", "hex", "unsigned"  # Two's complement, written as text.
RAW_FORMS = "int8", "int16", "float32", "float64"
VALUE_KINDS = "llr", "descrambled", "recovered", "bits", "qpsk"
ANY_RNTI = "any"
CRC_NAMES = "none", "crc6", "crc8", "crc11", "crc16", "crc24c"
