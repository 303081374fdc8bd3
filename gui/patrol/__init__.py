"""Checkpoints, tours and operations in the window."""
