"""The packets that a decoder exchanges with its host."""
