"""One flow for each way to check a decoder. None knows of the command line."""
