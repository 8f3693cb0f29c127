"""A folder for each shipped decoder, with its spec, sequences, covergroups and plans."""
