"""Mapping onto a cell library, and static timing analysis."""
