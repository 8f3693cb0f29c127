"""A decoder driven pin by pin from Python, on simulators so slow that Python costs nothing."""
