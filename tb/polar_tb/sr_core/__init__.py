"""What the tops that are built on the SR-List core share."""
