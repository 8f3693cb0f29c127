"""Golden models of 5G NR polar coding and of the decoders. No simulator is needed."""
