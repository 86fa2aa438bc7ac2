"""Checks, progress, memory, optional imports and warnings."""
