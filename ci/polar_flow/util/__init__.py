"""Plumbing: the console, a run's folder and processes, and YAML files."""

from polar_flow.util.console import progress, say
from polar_flow.util.out_folder import temporary_folder

__all__ = ["progress", "say", "temporary_folder"]
